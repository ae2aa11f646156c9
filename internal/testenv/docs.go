package testenv

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Block is a fenced code block of a Markdown page.
type Block struct {
	Language string // the first word after the opening fence, if any
	Text     string // every line ends in a newline
	Line     int    // of the opening fence, from 1
}

// Blocks returns the fenced blocks of a page, whose path is relative to the module's root.
func Blocks(t testing.TB, page string) []Block {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(Root(t), page))
	if err != nil {
		t.Fatal(err)
	}
	var blocks []Block
	var fence, indent string // of the open block; a block inside a list is indented
	for i, line := range strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n") {
		bare := strings.TrimLeft(line, " ")
		info := strings.TrimLeft(bare, "`")
		ticks := bare[:len(bare)-len(info)]
		switch {
		case fence == "" && len(ticks) >= 3:
			fence, indent = ticks, line[:len(line)-len(bare)]
			language, _, _ := strings.Cut(strings.TrimSpace(info), " ")
			blocks = append(blocks, Block{Language: language, Line: i + 1})
		case fence == "":
		case len(ticks) >= len(fence) && strings.TrimSpace(info) == "":
			fence = ""
		default:
			blocks[len(blocks)-1].Text += strings.TrimPrefix(line, indent) + "\n"
		}
	}
	if fence != "" {
		t.Fatalf("%s:%d: the code block is never closed", page, blocks[len(blocks)-1].Line)
	}
	return blocks
}
