// Package outfile writes output files whole or not at all, and knows lpsweep's from a user's.
package outfile

import (
	"bytes"
	"os"
)

// ReportName is the report's name in a results folder. ReportMark is near the start of every report.
const (
	ReportName = "report.html"
	ReportMark = `<meta name="generator" content="lpsweep">`
)

// IsReport reports whether path is a report that lpsweep wrote.
func IsReport(path string) bool {
	head, _ := Ends(path)
	return bytes.Contains(head[:min(len(head), 512)], []byte(ReportMark))
}

// Ends returns the first and the last megabyte of a regular file, and nothing for a link or on failure.
func Ends(path string) (head, tail []byte) {
	info, err := os.Lstat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil
	}
	defer func() { _ = file.Close() }()
	read := func(offset, length int64) []byte {
		part := make([]byte, length)
		n, _ := file.ReadAt(part, offset)
		return part[:n]
	}
	length := min(info.Size(), 1<<20)
	return read(0, length), read(info.Size()-length, length)
}
