//go:build unix

package clustertest

import (
	"encoding/json"
	"io"
	"net"
	"net/http"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lpsweep/lpsweep/internal/testenv"
)

const page = "docs/cluster.md"

// The page's commands run as written, but with loopback for every host.
func TestSetUpsInTheManual(t *testing.T) {
	t.Parallel()
	for _, block := range testenv.Blocks(t, page) {
		if block.Language != "sh" {
			continue
		}
		address := freeAddress(t)
		local := strings.NewReplacer("0.0.0.0:4222", address, "broker:4222", address, "$NATS_TOKEN", "a-long-random-secret",
			"configs/", filepath.Join(testenv.Root(t), "configs")+"/")
		var env []string
		var ending []*process
		for line := range strings.Lines(block.Text) {
			line, _, _ = strings.Cut(line, "#")
			switch words := strings.Fields(local.Replace(line)); {
			case words[0] == "export":
				env = append(env, words[1])
			case words[0] == "nats-server":
				startInstalledBroker(t, address, words[1:]...)
			case words[1] == "worker":
				start(t, slices.Concat(env, words)...)
			default:
				ending = append(ending, start(t, slices.Concat(env, words)...))
			}
		}
		ending[0].says("Solved 8,181 scenarios")
		for _, p := range ending {
			p.exits(0)
		}
	}
}

func TestManualListsEveryMetric(t *testing.T) {
	t.Parallel()
	address := startWorker(t, freeAddress(t), "--metrics", "127.0.0.1:0").says(`address=(\S+)\n`)
	_, served := get(t, "http://"+address+"/metrics")
	names := func(text string) []string {
		return slices.Compact(slices.Sorted(slices.Values(regexp.MustCompile(`lpsweep_worker_\w+`).FindAllString(text, -1))))
	}
	if got, listed := names(served), names(string(read(t, testenv.Root(t), page))); !slices.Equal(got, listed) {
		t.Errorf("served %v, listed %v", got, listed)
	}
}

func get(t *testing.T, url string) (status int, body string) {
	t.Helper()
	response, err := http.Get(url)
	check(t, err)
	defer func() { _ = response.Body.Close() }()
	data, err := io.ReadAll(response.Body)
	check(t, err)
	return response.StatusCode, string(data)
}

type service struct {
	Command, Entrypoint, Ports, Volumes []string
	Healthcheck                         struct{ Test []string }
}

// composeServices reads the Compose file with each variable at its default and the replacements made.
func composeServices(t *testing.T, replacements ...string) map[string]service {
	t.Helper()
	const toJSON = "import json, sys, yaml; json.dump(yaml.safe_load(open(sys.argv[1]))['services'], sys.stdout)"
	text := start(t, testenv.Python(t, "yaml"), "-c", toJSON, filepath.Join(testenv.Root(t), "docker-compose.yml")).exits(0).output()
	text = regexp.MustCompile(`\$\{\w+:-([^}]*)\}`).ReplaceAllString(text, "$1")
	var services map[string]service
	check(t, json.Unmarshal([]byte(strings.NewReplacer(replacements...).Replace(text)), &services))
	return services
}

func TestComposeCommandsAsPlainProcesses(t *testing.T) {
	t.Parallel()
	address, monitor, results := freeAddress(t), freeAddress(t), t.TempDir()
	_, monitorPort, _ := net.SplitHostPort(monitor)
	read(t, testenv.Root(t), composeServices(t)["coordinator"].Command[1]) // exists, but is slow for a test
	services := composeServices(t, "configs/dispatch.toml", filepath.Join(testenv.Root(t), "configs", "factory.toml"),
		"nats:4222", address, "8222", monitorPort, `"/work/results"`, `"`+results+`"`)
	for name, s := range services {
		if len(s.Ports) > 0 {
			t.Errorf("%s publishes %v", name, s.Ports)
		}
	}
	for range 2 {
		start(t, append([]string{"lpsweep"}, services["worker"].Command...)...)
	}
	startInstalledBroker(t, address, services["nats"].Command...)
	probe := services["nats"].Healthcheck.Test
	if status, body := get(t, probe[len(probe)-1]); status != http.StatusOK {
		t.Errorf("the health check got %d %s", status, body)
	}
	start(t, services["results"].Entrypoint...).exits(0)
	run := start(t, append([]string{"lpsweep"}, services["coordinator"].Command...)...).exits(0)
	if len(read(t, run.cmd.Dir, "results", "factory", "scenarios.arrow")) == 0 ||
		!slices.Contains(services["coordinator"].Volumes, "./results:/work/results") {
		t.Error("the results do not reach ./results")
	}
}

func TestImageGetsEverySourceFolder(t *testing.T) {
	t.Parallel()
	allowed := strings.Fields(string(read(t, testenv.Root(t), ".dockerignore")))
	const module = "github.com/lpsweep/lpsweep/"
	for line := range strings.Lines(start(t, "go", "list", "-C", testenv.Root(t), "-buildvcs=false", "-deps", "./cmd/lpsweep").exits(0).output()) {
		path, ours := strings.CutPrefix(strings.TrimSpace(line)+"/", module)
		if folder, _, _ := strings.Cut(path, "/"); ours && !slices.Contains(allowed, "!"+folder) {
			t.Errorf(".dockerignore keeps %s out of the build", strings.TrimSpace(line))
		}
	}
}
