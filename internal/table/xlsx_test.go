package table

import (
	"archive/zip"
	"errors"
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
	}), `row 6, column "b": the formula =D4*2 was never computed`)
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
// More parts, or others in place of its own, are given by name and text.
func rawBook(t testing.TB, sheet, shared string, more ...string) string {
	var content strings.Builder
	archive := zip.NewWriter(&content)
	parts := map[string]string{
		"workbook.xml": `<workbook><sheets><sheet name="S" id="1"/></sheets></workbook>`,
		"_rels/workbook.xml.rels": `<R><Relationship Id="1" Target="/xl/sheet.xml"/>` +
			`<Relationship Id="2" Type="x/sharedStrings" Target="strings.xml"/></R>`,
		"sheet.xml": "<sheetData>" + sheet + "</sheetData>", "strings.xml": "<sst>" + shared + "</sst>",
	}
	for ; len(more) > 0; more = more[2:] {
		parts[more[0]] = more[1]
	}
	for name, text := range parts {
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
		`<c><f>1+1</f><v/></c>`:                           "the formula =1+1 was never computed",
		`<c t="e"><v>#DIV/0!</v></c>`:                     "the cell holds the error #DIV/0!",
		`<c t="s"><v>2</v></c>`:                           "the workbook is damaged",
		`<c r="ZZZZZZZZZZZZZZZ2"><v>2</v></c>`:            "is out of place",
		`<c><v>` + strings.Repeat("1", maxRowBytes+1<<16): "a row is past the limit of 16 MiB",
	} {
		refuses(t, rawBook(t, rawHeader+`<row><c><v>1</v></c><c><v>1</v></c></row><row>`+row+`<c><v>1</v></c></row>`, rawStrings), want)
	}
	refuses(t, save(t, "PK\x03\x04"), "damaged or cut short")
}

func TestFormulasThatWereNeverComputed(t *testing.T) {
	computing := func(attribute, rows string, more ...string) string {
		book := `<workbook><sheets><sheet name="S" id="1"/></sheets><calcPr ` + attribute + `/></workbook>`
		return rawBook(t, rawHeader+rows, rawStrings, append(more, "workbook.xml", book)...)
	}
	const onLoad, zero = `fullCalcOnLoad="1"`, `<row><c><f>1-1</f><v>0</v></c></row>`
	refuses(t, computing(onLoad, zero), `row 2, column "a": the formula =1-1 was never computed`)
	refuses(t, computing(`calcMode="manual" calcOnSave="0"`, zero), "was never computed")
	refuses(t, computing(onLoad, `<row><c><v>1</v></c><c><f>A2</f><v>0</v></c></row>`), `column "label": the formula =A2 was never computed`)
	const array = `<row><c><f t="array" ref="A2:A3">X</f><v>5</v></c></row>`
	refuses(t, computing(onLoad, array+`<row><c><v>0</v></c></row>`), `row 3, column "a": the formula that fills this cell was never computed`)

	reads(t, "under an array", computing(onLoad, array+`<row><c><v>6</v></c></row><row><c><v>0</v></c></row>`), "5| 6| 0|")
	reads(t, "a result that was given", computing(onLoad, `<row><c><f>1+1</f><v>2</v></c></row>`), "2|")
	reads(t, "LibreOffice", computing(`iterate="false"`, zero), "0|")
	reads(t, "Excel", computing(onLoad, zero, "calcChain.xml", "<calcChain/>"), "0|")
}

func TestErrorCells(t *testing.T) {
	const fault, one = `<c t="e"><v>#REF!</v></c>`, `<c><v>1</v></c>`
	for sheet, want := range map[string]string{
		rawHeader + `<row>` + fault + `</row>`:                                `row 2, column "a"`,
		rawHeader + `<row>` + one + fault + `</row>`:                          `row 2, column "label"`,
		`<row><c t="s"><v>0</v></c>` + fault + `</row><row>` + one + `</row>`: "row 1, column 2",
	} {
		refuses(t, rawBook(t, sheet, rawStrings), want+": the cell holds the error #REF!")
	}
}

func TestDurationsReadAsShown(t *testing.T) {
	styled := func(place, format string, days float64) string {
		return book(t, func(f *excelize.File) error {
			style, _ := f.NewStyle(&excelize.Style{CustomNumFmt: &format})
			return errors.Join(f.SetCellValue("Cases", place, days), f.SetCellStyle("Cases", place, place, style))
		})
	}
	for _, c := range []struct {
		format string
		days   float64
		want   string
	}{
		{"[h]:mm:ss", 1.5, "36:00:00"}, {"[h]:mm;@", 1.5104, "36:14"}, {"[HH]:MM", -0.25, "-06:00"}, {"[mm]:ss", 0.0625, "90:00"},
		{"[h]", 2, "48"}, {"mm:ss.0", 90.25/secondsPerDay + 1e-9, "01:30.3"}, {`[Red][h]\ "h"`, 1, "24 h"}, {`d "d" hh:mm`, 1.5, "1 d 12:00"},
		{"hh:mm", 0.25, "06:00:00"},
	} {
		reads(t, c.format, styled("B4", c.format, c.days), strings.Replace(cases, "Zürich", c.want, 1))
		refuses(t, styled("C4", c.format, c.days), "not a number but a duration")
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(rawHeader+`<row r="7"><c r="A7" s="1"><v>2.5</v></c><c r="B7" t="b"><v>1</v></c></row>`, rawStrings)
	f.Fuzz(func(t *testing.T, sheet, shared string) {
		if _, err := contents(rawBook(t, sheet, shared), ""); err != nil && strings.Contains(err.Error(), "runtime error") {
			t.Fatal(err)
		}
	})
}
