package textfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

func save(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "text")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text)) // a buffer does not fail
	_ = w.Close()
	return packed.String()
}

// readStream is Read by way of a Stream.
func readStream(path string) (text []byte, warnings []string, err error) {
	s, warnings, err := Inspect(path)
	if err != nil {
		return nil, nil, err
	}
	in, err := s.Open()
	if err != nil {
		return nil, nil, err
	}
	text, err = io.ReadAll(in)
	return unixLineEnds(text), warnings, errors.Join(err, in.Close())
}

var readers = map[string]func(string) ([]byte, []string, error){"Read": Read, "Stream": readStream}

const savedText = "thé\nb\n"

var savedForms = map[string]string{
	"plain":           savedText,
	"marked twice":    "\ufeff\ufeff" + savedText,
	"CRLF":            "thé\r\nb\r\r\n",
	"CR":              "thé\rb\r",
	"code page":       "th\xe9\nb\n",
	"UTF-16LE":        "\xff\xfet\x00h\x00\xe9\x00\r\x00\n\x00b\x00\n\x00",
	"unmarked UTF-16": "\x00t\x00h\x00\xe9\x00\n\x00b\x00\n",
	"UTF-32BE":        "\x00\x00\xfe\xff\x00\x00\x00t\x00\x00\x00h\x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00b\x00\x00\x00\n",
	"gzip in parts":   gzipped("thé\n") + gzipped("b\n"),
	"bzip2":           "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xc6\x16\x7d\x4a\x00\x00\x02\x41\x94\x00\x10\x10\x40\x04\x00\x00\x20\x08\x00\x20\x00\x21\x80\x0c\x02\xb7\x56\xdc\x5d\xc9\x14\xe1\x42\x43\x18\x59\xf5\x28",
}

func TestSavedForms(t *testing.T) {
	for form, content := range savedForms {
		for name, read := range readers {
			text, warnings, err := read(save(t, content))
			if err != nil || string(text) != savedText || (len(warnings) > 0) != (form == "code page") {
				t.Errorf("%s of %s: %q, warnings %q, error %v", name, form, text, warnings, err)
			}
		}
	}
}

func TestDeclaredCodePage(t *testing.T) {
	text, warnings, err := Read(save(t, "\\ENCODING=ISO-8859-2\n\xb3\n\x1a"))
	if err != nil || !strings.HasSuffix(string(text), "\nł\n") || warnings != nil {
		t.Errorf("%q, warnings %q, error %v", text, warnings, err)
	}
}

func TestRefusals(t *testing.T) {
	packed := gzipped(savedText)
	for content, want := range map[string]string{
		"a long first line\nb\x00c":     "line 2 holds a zero byte",
		"\ufeffa\nth\xe9":               "line 2 is not UTF-8, though",
		"PK\x03\x04":                    "this is a zip file",
		packed[:len(packed)-5]:          "cut short",
		packed[:len(packed)-4] + "size": "checksum",
	} {
		for name, read := range readers {
			path := save(t, content)
			if _, _, err := read(path); !userinput.IsBad(err) || !strings.HasPrefix(err.Error(), path) || !strings.Contains(err.Error(), want) {
				t.Errorf("%s of %q: error %v, want %q", name, content, err, want)
			}
		}
	}
}

func TestMissingFiles(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the hints are for systems where letter case counts")
	}
	dir := filepath.Dir(save(t, ""))
	for path, want := range map[string]string{dir + "/TEXT": `did you mean "text"?`, `C:\models\a.lp`: "write / between folders"} {
		if _, _, err := Read(path); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want %q", path, err, want)
		}
	}
	if _, _, err := Read(dir); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("a folder: error %v", err)
	}
}

func TestLimits(t *testing.T) {
	limit := limits{size: 8 << 20, line: 1 << 20, trusted: 64 << 10}
	full := strings.Repeat("0123456\n", limit.size/8)
	if got, err := load(save(t, gzipped(full)), limit); err != nil || string(got) != full {
		t.Errorf("at the limit: %d bytes, error %v", len(got), err)
	}
	for content, want := range map[string]string{
		full + "x":          "larger than the limit of 8 MiB",
		gzipped(full + "x"): "larger than the limit of 8 MiB",
		"a\r\nb\r\n" + strings.Repeat("x", limit.line+1): "line 3 is longer than the limit of 1 MiB",
	} {
		path := save(t, content)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := load(path, limit)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), want) || used > 1<<20 {
			t.Errorf("error %v after %d bytes, want %q", err, used, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, content := range savedForms {
		f.Add([]byte(content))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		if text, _, err := decode(raw); err == nil && (!utf8.Valid(text) || bytes.ContainsAny(text, "\r\x00")) {
			t.Errorf("decoded to %q", text)
		}
	})
}
