package folder

import (
	"bytes"
	"context"
	"os"
	"path/filepath"

	"github.com/lpsweep/lpsweep/internal/outfile"
	"github.com/lpsweep/lpsweep/internal/stored"
	"github.com/lpsweep/lpsweep/store"
)

// WriteParquet exports a finished folder to scenarios.parquet inside it, and returns that path.
// It replaces no file but one that lpsweep wrote.
func WriteParquet(ctx context.Context, dir string) (string, error) {
	if err := checkParquetName(dir); err != nil {
		return "", err
	}
	results, err := store.OpenResults(dir)
	if err != nil {
		return "", err
	}
	defer func() { _ = results.Close() }()
	path := filepath.Join(dir, stored.ParquetName)
	outfile.RemoveDrafts(path)
	return path, results.Export(ctx, path, store.ExportOptions{})
}

func checkParquetName(dir string) error {
	path := filepath.Join(dir, stored.ParquetName)
	if _, err := os.Lstat(path); err == nil && !isOurParquet(path) {
		return inTheWay(path)
	}
	return nil
}

// isOurParquet looks for lpsweep's name as the writer, which comes at the end of the footer.
func isOurParquet(path string) bool {
	head, tail := outfile.Ends(path)
	return bytes.HasPrefix(head, []byte("PAR1")) && bytes.Contains(tail, []byte(stored.ParquetWriter))
}
