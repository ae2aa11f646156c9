package table

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
)

// Limits on the parts of a workbook, after decompression. Sheets and their strings are streamed.
const (
	maxStreamedBytes = 1 << 30
	maxPartBytes     = 16 << 20
)

// workbook holds what the sheets of an .xlsx file share. The format is read here, not by a
// spreadsheet library, because those hold the file in memory and slow every start of the program.
type workbook struct {
	path       string
	archive    *zip.ReadCloser
	strings    *Spool         // as labels
	formats    []numberFormat // by style
	from04     bool           // dates count from 1904
	uncomputed bool           // its writer computes no formulas, and leaves that to the spreadsheet that opens it
}

func (w *workbook) Close() error {
	if w.archive == nil {
		return nil
	}
	return errors.Join(w.archive.Close(), w.strings.Close())
}

// views opens the workbook, and returns a view of the wanted sheet, or else of each visible one.
func (w *workbook) views(wanted string) ([]view, error) {
	archive, err := zip.OpenReader(w.path)
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	w.archive = archive
	var book struct {
		Properties struct {
			From04 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad bool  `xml:"fullCalcOnLoad,attr"`
			OnSave *bool `xml:"calcOnSave,attr"`
		} `xml:"calcPr"`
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
	w.from04 = book.Properties.From04
	if c := book.Calculation; c.OnLoad || (c.OnSave != nil && !*c.OnSave) {
		_, err := fs.Stat(archive, "xl/calcChain.xml") // which Excel leaves when it has computed them
		w.uncomputed = err != nil
	}
	parts, err := w.readParts(archive)
	var views []view
	var names []string
	for _, sheet := range book.Sheets {
		visible := sheet.State == "" || sheet.State == "visible"
		if names = append(names, sheet.Name); (wanted == "" && visible) || strings.EqualFold(wanted, sheet.Name) {
			views = append(views, view{sheet: sheet.Name, open: func() (source, error) { return w.openSheet(parts[sheet.ID]) }})
		}
	}
	if wanted != "" && views == nil {
		return nil, fmt.Errorf("there is no sheet %q; the sheets are %q", wanted, names)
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
		case path.Base(link.Type) == "sharedStrings" && w.strings.Len() == 0:
			err = w.readStrings(archive, part)
		case path.Base(link.Type) == "styles" && w.formats == nil:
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

// xmlStream decodes a part in flat memory: it reads only so far from one renew to the next.
type xmlStream struct {
	*xml.Decoder
	fs.File
	left int
}

var errLongRow = fmt.Errorf("a row is past the limit of %d MiB", maxRowBytes>>20)

func streamPart(archive fs.FS, name string) (*xmlStream, error) {
	f, err := openPart(archive, name, maxStreamedBytes)
	s := &xmlStream{File: f, left: maxRowBytes}
	s.Decoder = xml.NewDecoder(s)
	return s, err
}

func (s *xmlStream) renew() { s.left = maxRowBytes }

func (s *xmlStream) Read(b []byte) (int, error) {
	n, err := s.File.Read(b)
	if s.left -= n; s.left < 0 {
		return 0, errLongRow
	}
	return n, err
}

func damagedWorkbook(err error) error {
	if errors.Is(err, errLongRow) {
		return err
	}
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

// String undoes the escape in which Excel stores a carriage return.
func (t richText) String() string {
	return strings.ReplaceAll(t.Whole+strings.Join(t.Runs, ""), "_x000D_", "\r")
}

func (w *workbook) readStrings(archive fs.FS, part string) error {
	items, err := streamPart(archive, part)
	if err != nil {
		return err
	}
	defer func() { _ = items.Close() }()
	for {
		token, err := items.Token()
		if element, ok := token.(xml.StartElement); ok && element.Name.Local == "si" {
			var item richText
			items.renew()
			if err = items.DecodeElement(&item, &element); err == nil {
				if err := w.strings.Append(nil, item.String()); err != nil {
					return err
				}
			}
		}
		if err == io.EOF {
			return nil
		} else if err != nil {
			return damagedWorkbook(err)
		}
	}
}
