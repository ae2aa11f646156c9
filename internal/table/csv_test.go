package table

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/lpsweep/lpsweep/internal/userinput"
)

// cases is the table that most tests save, as contents prints it.
const cases = "Zürich|1234.5|-2 dry, hot|0.25|1000"

func isColumn(name string) bool {
	return slices.Contains([]string{"label", "a", "b"}, strings.ToLower(name))
}

// contents reads the known columns of a file.
func contents(path, sheet string) (string, error) {
	r, err := Open(path, sheet, isColumn)
	if err != nil {
		return "", err
	}
	defer func() { _ = r.Close() }()
	var rows []string
	for err = r.Next(); err == nil; err = r.Next() {
		var row []string
		for column, name := range r.Header {
			if !isColumn(name) {
				continue
			}
			text, err := r.Text(column)
			if !strings.EqualFold(name, "label") {
				var x float64
				x, err = r.Number(column)
				text = strconv.FormatFloat(x, 'f', -1, 64)
			}
			if row = append(row, text); err != nil {
				return "", err
			}
		}
		rows = append(rows, strings.Join(row, "|"))
	}
	if err != io.EOF {
		return "", err
	}
	return strings.Join(rows, " "), nil
}

func save(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "cases.DAT") // the content tells the format
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func reads(t *testing.T, what, path, want string) {
	t.Helper()
	if got, err := contents(path, ""); got != want || err != nil {
		t.Errorf("%q: got %q, %v; want %q", what, got, err, want)
	}
}

func refuses(t *testing.T, path, want string) {
	t.Helper()
	if got, err := contents(path, ""); !userinput.IsBad(err) || !strings.HasPrefix(err.Error(), path) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %.80q, %v; want bad input with: %s", got, err, want)
	}
}

func TestSavedByPeople(t *testing.T) {
	const plain = "label,a,b\nZürich,1234.5,-2\n\"dry, hot\",0.25,1000\n"
	const tabs = "label\ta\tb\r\nZürich\t1234.5\t-2\r\ndry, hot\t0.25\t1000"
	encode := func(e encoding.Encoding, text string) string {
		saved, _ := e.NewEncoder().String(text)
		return saved
	}
	for form, text := range map[string]string{
		"plain":           plain,
		"byte-order mark": "\ufeff" + plain,
		"tabs":            tabs,
		"UTF-16":          encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), tabs),
		"code page":       encode(charmap.Windows1252, plain),
		"CR":              strings.ReplaceAll(plain, "\n", "\r"),
		"CR CR LF":        strings.ReplaceAll(plain, "\n", "\r\r\n"),
		"end-of-file":     plain + "\x1a",
		"NumPy":           "# " + plain,
		"title":           "Cases, 2031\n\"Draft\" of May\n,,\n" + plain + ",,\n\n# the end\n",
		"decimal commas":  "sep=;\nLABEL;A;B\nZürich;1234,5;-2\ndry, hot;0,25;1000\n",
		"grouped commas":  "label;a;b\nZürich;1.234,50;−2\ndry, hot;25%;1.000\n",
		"grouped points":  "label,a,b\nZürich,\"1,234.50\",-2.\n\"dry, hot\",.25,\"1,000\"\n",
		"grouped spaces":  "label|a|b\nZürich|1\u00a0234,5|-2\ndry, hot|2,5E-1|1'000\n",
		"padding":         " label , a ,b ,\n\n Zürich\t, 1234.5 , -2,\n  \"dry, hot\" , \"0.25\" ,+1e3,\n",
		"pandas' index":   ",label,a,b\n0,Zürich,1234.5,-2\n1,\"dry, hot\",0.25,1000\n",
	} {
		reads(t, form, save(t, text), cases)
	}
}

func TestATitleThatNamesAColumn(t *testing.T) {
	reads(t, "title", save(t, "A, in tonnes\n\na\n1\n2"), "1 2")
	reads(t, "one word", save(t, "A\n\na\n1\n2"), "1 2")
}

func TestNumbersThatCouldBeReadTwoWays(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n1.234,2":                      "1.234|2",
		"a;b\n1,234;2":                      "1.234|2",
		"a;b\n1.234;2\n0,5;3":               "1234|2 0.5|3",
		"a;b\n1.234;2\n0.5;3":               "1.234|2 0.5|3",
		"a\tb\n1,234\t2\n3\t0.5":            "1234|2 3|0.5",
		"a\n1,5\n2,250":                     "1.5 2.25",
		"a,label,_c\n1.234,\"0,5\",\"0,5\"": "1.234|0,5",
		"a,label\n-0,\"x\r\n\"\"y\"\"\"":    "0|x\n\"y\"",
	} {
		reads(t, text, save(t, text), want)
	}
}

func TestNoLimit(t *testing.T) {
	reads(t, "words", save(t, "a,b\nInf,-Inf\n+infinity,\u2212INF\n∞,-∞"), "+Inf|-Inf +Inf|-Inf +Inf|-Inf")
	reads(t, "sizes", save(t, "a,b\n1e20,-1E+30\n1e999,9e19"), "+Inf|-Inf +Inf|90000000000000000000")
}

func TestRowNames(t *testing.T) {
	for text, want := range map[string]string{
		"\"label\" \"a\"\n\"1\" \"x y\" 10\n\"2\" \"z\" 20": "x y|10 z|20",
		"\"a\"\t\"b\"\n\"7\"\t10\t3\n\"2\"\t20\t4":          "10|3 20|4",
		"\"a\";\"b\"\n\"dry\";1,5;3":                        "1.5|3",
		"\"a\"\n\"1\",10\n\"2\",20":                         "10 20",
		"\"a\"\n\"1\" 100":                                  "100",
		"a b\n1 10 3\n2 20 4":                               "10|3 20|4",
		"a\tb\ndry\t10\t3":                                  "10|3",
		"a,b\n0,10,3\n1,20,4":                               "10|3 20|4",
		",,a\nx,1,10":                                       "10",
		// These only look so.
		"a,b\n1,10,\n2,20,":   "1|10 2|20",
		"a\n1,5\n2,5":         "1.5 2.5",
		"\"a\"\n1 200\n2 400": "1200 2400",
	} {
		reads(t, text, save(t, text), want)
	}
	for _, text := range []string{
		"a,b\n10,3,5\n20,4,5", "a,b\n1,5,2", "a,b\n1,5,2\n2,3", "a,b\n\"1,200.5\",3,4", "label,a\ndry,1,2\nwet,3,4", "a,b\n$1,200,3\n$2,400,4",
	} {
		refuses(t, save(t, text), "is under no heading")
	}
	refuses(t, save(t, "a,b\n"+strings.Repeat("x,1,2\n", rowsToJudge)+"1,2"), "row 1002 has 2 fields")
}

func TestTextErrors(t *testing.T) {
	for text, want := range map[string]string{
		"\n\n":                   "the table is empty",
		"a;b\n1.234;2":           `row 2, column "a": "1.234" could have a thousands separator or decimals; write 1234 for the first, or 1,234 for the second`,
		"a\tb\n1,200\t2":         "write 1200 for the first, or 1.200 for the second",
		"a,b\n1,2\n#DIV/0!":      `row 3, column "a": the cell holds the error #DIV/0!`,
		"a,b\n1,2\na,b":          "the header is repeated here",
		"a,b\n1,1 days 12:00:00": "not a number but a duration",
		"a,b\n1,36:00":           "not a number but a duration",
		"a,b\n1,(5)":             "write a negative one as -5",
		"a,b\n1,####":            "too narrow a column",
		"a,b\n1,no limit":        "for no limit write inf",
		"a;b\n1,5;2.5":           `"2.5" and "1,5" use different decimal marks`,
		"a,b\n1,5,2,5":           `row 2, column 3: "2" is under no heading`,
		"a,b\n1,2\n3":            `row 3, column "b": the cell is empty`,
		"a\n1\n\"\"\n2":          `row 3, column "a": the cell is empty`,
		"a,b\n1,nan":             `row 2, column "b": nan is not a number; fill it in`,
		"a,b\n1,5 kg":            `"5 kg" is not a number`,
		"a,b\n1,0x10":            "is not a number",
		"a,b\n1,1_000":           "is not a number",
		"a,b\n1,12 34":           "is not a number",
		"a,b\n1,2024-01-02":      "is not a number",
		"a,label\n1,\"x\n2,":     "row 2: a quote is never closed",
		"a,b\n1,2\x00":           "not a text file",
		"\xd0\xcf\x11\xe0":       "an .xls workbook",

		"a,label\n1," + strings.Repeat("x", maxTextBytes+1): "longer than the limit of 4096 bytes",
		"a,b\n1,2\n" + strings.Repeat(",", maxColumns):      "row 3: is past the limit",
	} {
		refuses(t, save(t, text), want)
	}
	refuses(t, t.TempDir(), "must be a plain file")
}

// FuzzText demands that any text is read, or refused as bad input, with no panic caught on the way.
func FuzzText(f *testing.F) {
	f.Add("title\n\nlabel;a;b\n\"x;\"\"y\" ;1.234,5;2 %\r\n# z\n;;")
	f.Add("a,b\n\"1,234\",-1e3\n")
	path := save(f, "")
	f.Fuzz(func(t *testing.T, text string) {
		if err := os.WriteFile(path, []byte("\n"+text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := contents(path, ""); err != nil && (!userinput.IsBad(err) || strings.Contains(err.Error(), "runtime error")) {
			t.Fatal(err)
		}
	})
}

// FuzzNumber demands that a number keeps its value in every usual spelling.
func FuzzNumber(f *testing.F) {
	f.Add(1234.5)
	f.Add(-1.234)
	f.Fuzz(func(t *testing.T, x float64) {
		if !(x > -infinity && x < infinity) {
			return
		}
		for _, format := range []string{"%v", "%.17E", "%+.17g"} {
			for mark, separator := range map[string]byte{".": ',', ",": ';'} {
				text := strings.Replace(fmt.Sprintf(format, x), ".", mark, 1)
				r := Reader{Header: []string{"a"}, decimals: usualDecimals(separator, 2)}
				r.decimals.scanned = true
				if got, err := r.parseNumber(text, 0); got != x || err != nil {
					t.Errorf("%s reads as %v, %v", text, got, err)
				}
			}
		}
	})
}

func BenchmarkCSV(b *testing.B) {
	text := "a,b\n" + strings.Repeat("1234.5678,0.123456789\n", 100_000)
	path := save(b, text)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := contents(path, ""); err != nil {
			b.Fatal(err)
		}
	}
}
