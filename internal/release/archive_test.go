package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestZipHoldsItsMembersInOneFolder(t *testing.T) {
	var data bytes.Buffer
	if err := writeZip(&data, "top", []member{{"configs/a.toml", 0o644, []byte("text")}}); err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(data.Bytes()), int64(data.Len()))
	if err != nil {
		t.Fatal(err)
	}
	if text, err := fs.ReadFile(archive, "top/configs/a.toml"); string(text) != "text" {
		t.Errorf("read %q, %v", text, err)
	}
}

func TestModuleWithoutALicenceStopsTheRelease(t *testing.T) {
	module := t.TempDir()
	files, pkg := map[string]string{}, filepath.Join(module, "inner")
	if err := os.Mkdir(pkg, 0o755); err != nil {
		t.Fatal(err)
	}
	if findNotices(files, "m", module, pkg) == nil {
		t.Error("a module without a licence was accepted")
	}
	if err := os.WriteFile(filepath.Join(module, "LICENSE.txt"), nil, 0o644); err != nil {
		t.Fatal(err)
	}
	if err := findNotices(files, "m", module, pkg); err != nil || files["m: LICENSE.txt"] == "" {
		t.Errorf("found %v, %v", files, err)
	}
}
