package table

import (
	"archive/zip"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// book has a sheet of notes, and the cases under a title in the sheet Cases, from cell B3.
func book(t *testing.T, change func(*excelize.File) error) string {
	t.Helper()
	f := excelize.NewFile()
	must(t, f.SetCellValue("Sheet1", "A1", "Read me"))
	_, err := f.NewSheet("Cases")
	must(t, err)
	for place, row := range map[string][]any{"A1": {"Cases"}, "B3": {"label", "a", "b"}, "B4": {"Zürich", 1234.5, -2}, "B6": {"dry, hot", "0,25", 1000}} {
		must(t, f.SetSheetRow("Cases", place, &row))
	}
	must(t, change(f))
	content, err := f.WriteToBuffer()
	must(t, err)
	return save(t, content.String())
}

func withCell(t *testing.T, place string, value any) string {
	return book(t, func(f *excelize.File) error { return f.SetCellValue("Cases", place, value) })
}

func TestWorkbookCells(t *testing.T) {
	day := time.Date(2031, time.May, 4, 0, 0, 0, 0, time.UTC)
	reads(t, "plain", withCell(t, "A2", nil), cases)
	reads(t, "a date as a label", withCell(t, "B4", day), strings.Replace(cases, "Zürich", "2031-05-04", 1))
	reads(t, "a format that rounds", book(t, func(f *excelize.File) error {
		style, _ := f.NewStyle(&excelize.Style{CustomNumFmt: new(`0 "days"`)})
		return f.SetCellStyle("Cases", "C4", "C4", style)
	}), cases)
	reads(t, "mixed fonts", book(t, func(f *excelize.File) error {
		return f.SetCellRichText("Cases", "B4", []excelize.RichTextRun{{Text: "Zü"}, {Text: "rich", Font: &excelize.Font{Bold: true}}})
	}), cases)

	refuses(t, withCell(t, "C4", day), `row 4, column "a": "2031-05-04" is not a number`)
	refuses(t, withCell(t, "C4", true), `"TRUE" is not a number`)
	refuses(t, withCell(t, "D6", nil), `row 6, column "b": the cell is empty`)
	refuses(t, book(t, func(f *excelize.File) error {
		must(t, f.SetCellValue("Cases", "D6", nil))
		return f.SetCellFormula("Cases", "D6", "D4*2")
	}), `row 6, column "b": the formula has no stored result`)
}

func TestTwoSheetsThatFitNeedAChoice(t *testing.T) {
	path := book(t, func(f *excelize.File) error {
		must(t, f.SetSheetRow("Sheet1", "A1", &[]any{"label", "a", "b"}))
		return f.SetSheetRow("Sheet1", "A2", &[]any{"old", 1, 2})
	})
	refuses(t, path, `sheets "Sheet1" and "Cases" both hold scenarios`)
	if got, err := contents(path, "cases"); got != cases {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := contents(path, "2031"); err == nil || !strings.Contains(err.Error(), `the sheets are ["Sheet1" "Cases"]`) {
		t.Errorf("got %v", err)
	}
	if _, err := contents(save(t, "a\n1"), "Cases"); err == nil || !strings.Contains(err.Error(), "only an .xlsx workbook has sheets") {
		t.Errorf("got %v", err)
	}
}

// rawBook returns a workbook with the given XML for its one sheet and its strings.
func rawBook(t testing.TB, sheet, shared string) string {
	var content strings.Builder
	archive := zip.NewWriter(&content)
	for name, text := range map[string]string{
		"workbook.xml": `<workbook><sheets><sheet name="S" id="1"/></sheets></workbook>`,
		"_rels/workbook.xml.rels": `<R><Relationship Id="1" Target="/xl/sheet.xml"/>` +
			`<Relationship Id="2" Type="x/sharedStrings" Target="strings.xml"/></R>`,
		"sheet.xml": "<sheetData>" + sheet + "</sheetData>", "strings.xml": "<sst>" + shared + "</sst>",
	} {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: "xl/" + name})
		must(t, err)
		_, err = io.WriteString(w, text)
		must(t, err)
	}
	must(t, archive.Close())
	return save(t, content.String())
}

const (
	rawHeader  = `<row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>label</t></is></c></row>`
	rawStrings = `<si><t>a</t></si><si><t>x_x000D_&#10;y</t><rPh><t>sound</t></rPh></si>`
)

func TestWorkbooksOfOtherWriters(t *testing.T) {
	reads(t, "no places", rawBook(t, rawHeader+`<row><c><f>1+1</f><v>2</v></c><c t="s"><v>1</v></c></row>`, rawStrings), "2|x\ny")
	for row, want := range map[string]string{
		`<c><f>1+1</f><v/></c>`:                           "the formula has no stored result",
		`<c t="e"><v>#DIV/0!</v></c>`:                     `"#DIV/0!" is not a number`,
		`<c t="s"><v>2</v></c>`:                           "the workbook is damaged",
		`<c r="ZZZZZZZZZZZZZZZ2"><v>2</v></c>`:            "is out of place",
		`<c><v>` + strings.Repeat("1", maxRowBytes+1<<16): "a row is past the limit of 16 MiB",
	} {
		refuses(t, rawBook(t, rawHeader+`<row><c><v>1</v></c><c><v>1</v></c></row><row>`+row+`<c><v>1</v></c></row>`, rawStrings), want)
	}
	refuses(t, save(t, "PK\x03\x04"), "damaged or cut short")
}

func FuzzSheet(f *testing.F) {
	f.Add(rawHeader+`<row r="7"><c r="A7" s="1"><v>2.5</v></c><c r="B7" t="b"><v>1</v></c></row>`, rawStrings)
	f.Fuzz(func(t *testing.T, sheet, shared string) {
		if _, err := contents(rawBook(t, sheet, shared), ""); err != nil && strings.Contains(err.Error(), "runtime error") {
			t.Fatal(err)
		}
	})
}
