package html

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"html"
	"io"
	"strings"

	"github.com/lpsweep/lpsweep/internal/outfile"
)

//go:embed page echarts/echarts.min.js.gz echarts/NOTICE
var assets embed.FS

// scripts share one scope, and each may use those before it.
var scripts = []string{
	"text", "dom", "data", "nolimit", "charts", "controls", "effects", "summary", "tornado", "curves",
	"plane", "raster", "maps", "outputs", "tradeoff", "tables", "inspector", "main",
}

// packed is the page's data, gzipped and in base64, where no name can be taken for markup.
type packed struct {
	content, values string
	cells           int
}

func (p *packed) size() int { return len(p.content) + len(p.values) }

func pack(c *content) (*packed, error) {
	text, err := json.Marshal(c)
	if err != nil {
		return nil, err
	}
	var planes [][]byte
	for k := range c.Rows.Carried {
		planes = append(planes, c.Rows.Carried[k].planes())
	}
	return &packed{squeeze(text), squeeze(planes...), len(c.Rows.Gaps) * (1 + len(planes))}, nil
}

func squeeze(parts ...[]byte) string {
	var out bytes.Buffer // which never fails
	zipper := gzip.NewWriter(&out)
	for _, part := range parts {
		_, _ = zipper.Write(part)
	}
	_ = zipper.Close()
	return base64.StdEncoding.EncodeToString(out.Bytes())
}

func writePage(w io.Writer, name string, data *packed) error {
	var failed error
	asset := func(path string) string {
		text, err := readAsset(path)
		failed = errors.Join(failed, err)
		return strings.ReplaceAll(string(text), "\r\n", "\n") // as a browser does before it takes a hash
	}
	library, own := asset("echarts/echarts.min.js.gz"), `"use strict";`+"\n"
	for _, script := range scripts {
		own += asset("page/" + script + ".js")
	}
	blanks := strings.NewReplacer(
		"{{mark}}", outfile.ReportMark,
		"{{hashes}}", policyHash(library)+" "+policyHash(own),
		"{{name}}", html.EscapeString(clip(name, longestName)),
		"{{style}}", asset("page/style.css"),
		"{{notice}}", html.EscapeString(asset("echarts/NOTICE")),
		"{{content}}", data.content, "{{values}}", data.values,
		"{{library}}", library, "{{scripts}}", own,
	)
	_, err := blanks.WriteString(w, asset("page/page.html"))
	return errors.Join(failed, err)
}

func readAsset(path string) ([]byte, error) {
	text, err := assets.ReadFile(path)
	if err != nil || !strings.HasSuffix(path, ".gz") {
		return text, err
	}
	unzipper, err := gzip.NewReader(bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(unzipper)
}

// policyHash names a script in the page's content security policy, which lets nothing else run or load.
func policyHash(script string) string {
	sum := sha256.Sum256([]byte(script))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
