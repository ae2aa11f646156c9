package table

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"regexp"
	"strings"
)

// Limits on the parts of a workbook, after decompression. Only a sheet is streamed.
const (
	maxSheetBytes = 1 << 30
	maxPartBytes  = 256 << 20
)

// workbook holds what the sheets of an .xlsx file share. The format is read here, not by a
// spreadsheet library, because those hold the file in memory and slow every start of the program.
type workbook struct {
	path    string
	strings []string
	isDate  []bool // by style
	from04  bool   // dates count from 1904
}

// sheetViews returns a view for each visible sheet.
func sheetViews(file string) ([]view, error) {
	archive, err := zip.OpenReader(file)
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	defer func() { _ = archive.Close() }()
	var book struct {
		Properties struct {
			From04 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := decodePart(archive, "xl/workbook.xml", &book); errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New("this zip file is not an .xlsx workbook; unpack it, or save the table as .xlsx or CSV")
	} else if err != nil {
		return nil, err
	}
	w := &workbook{path: file, from04: book.Properties.From04}
	parts, err := w.readParts(archive)
	var views []view
	for _, sheet := range book.Sheets {
		if sheet.State == "" || sheet.State == "visible" {
			views = append(views, view{sheet: sheet.Name, open: func() (source, error) { return w.openSheet(parts[sheet.ID]) }})
		}
	}
	return views, err
}

// readParts reads the strings and the styles, and returns the path of every part by its ID.
func (w *workbook) readParts(archive fs.FS) (map[string]string, error) {
	var links struct {
		List []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	err := decodePart(archive, "xl/_rels/workbook.xml.rels", &links)
	parts := map[string]string{}
	for _, link := range links.List {
		part, absolute := strings.CutPrefix(link.Target, "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		switch parts[link.ID] = part; {
		case err != nil:
		case path.Base(link.Type) == "sharedStrings" && w.strings == nil:
			err = w.readStrings(archive, part)
		case path.Base(link.Type) == "styles" && w.isDate == nil:
			err = w.readStyles(archive, part)
		}
	}
	return parts, err
}

// openPart opens one file of the archive. Package zip holds it to its declared size.
func openPart(archive fs.FS, name string, limit int64) (fs.File, error) {
	f, err := archive.Open(name)
	if err != nil {
		return nil, err
	}
	if info, err := f.Stat(); err != nil || uint64(info.Size()) > uint64(limit) {
		return nil, errors.Join(fmt.Errorf("its part %s is larger than the limit of %d MiB; save the table as Parquet", name, limit>>20), err, f.Close())
	}
	return f, nil
}

func decodePart(archive fs.FS, name string, into any) error {
	f, err := openPart(archive, name, maxPartBytes)
	if err != nil {
		return err
	}
	if err = xml.NewDecoder(f).Decode(into); err != nil {
		err = damagedWorkbook(err)
	}
	return errors.Join(err, f.Close())
}

func damagedWorkbook(err error) error {
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	return fmt.Errorf("the workbook is damaged (%w); save it again", err)
}

// richText is a string, whole or in runs of different fonts.
type richText struct {
	Whole string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string { return t.Whole + strings.Join(t.Runs, "") }

func (w *workbook) readStrings(archive fs.FS, part string) error {
	var shared struct {
		Items []richText `xml:"si"`
	}
	err := decodePart(archive, part, &shared)
	w.strings = make([]string, len(shared.Items))
	for i, item := range shared.Items {
		w.strings[i] = item.String()
	}
	return err
}

// readStyles finds the styles that show a number as a date, the only mark that a date has.
func (w *workbook) readStyles(archive fs.FS, part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []format `xml:"numFmts>numFmt"`
		Cells  []format `xml:"cellXfs>xf"`
	}
	err := decodePart(archive, part, &styles)
	literals := regexp.MustCompile(`"[^"]*"|\[[^]]*]|[\\_*].`)
	custom := map[int]bool{}
	for _, f := range styles.Custom {
		code := strings.ToLower(literals.ReplaceAllString(f.Code, ""))
		custom[f.ID] = strings.ContainsAny(code, "ymdh") && !strings.Contains(code, "#") && !strings.Contains(code, "standard")
	}
	w.isDate = make([]bool, len(styles.Cells))
	for i, f := range styles.Cells {
		isDate, ok := custom[f.ID]
		w.isDate[i] = isDate || (!ok && ((f.ID >= 14 && f.ID <= 22) || (f.ID >= 45 && f.ID <= 47)))
	}
	return err
}
