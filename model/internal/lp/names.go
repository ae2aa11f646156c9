package lp

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/lpsweep/lpsweep/model/internal/naming"
)

// The rules for written names are stricter than our reader, for the sake of others.

// maxName leaves room for a suffix below 255 bytes, at which CPLEX and Gurobi misread a name.
const maxName = 248

var respelling = strings.NewReplacer("[", "(", "]", ")", "ß", "ss", "æ", "ae", "Æ", "Ae", "ø", "o", "Ø", "O", "ł", "l", "Ł", "L")

// RowName is the naming.Rule for rows.
func RowName(name string) string {
	name = naming.Underscore(toASCII(respelling.Replace(name)), func(r rune) bool {
		return r > ' ' && r < 0x7f && !endsName[r] && r != ';' && r != '/' && r != '|'
	})
	if strings.IndexByte("0123456789.,(", name[0]) >= 0 || isReserved(name) {
		name = "_" + name
	}
	return naming.Shorten(name, maxName)
}

// VariableName is the naming.Rule for variables. They follow numbers, so CPLEX takes e1 for an exponent.
func VariableName(name string) string {
	name = RowName(name)
	if name[0]|0x20 == 'e' && (len(name) == 1 || strings.IndexByte("0123456789.eE", name[1]) >= 0) {
		return naming.Shorten("_"+name, maxName)
	}
	return name
}

// toASCII drops accents and spells other letters by their code, as in u9762, since GLPK refuses
// them and CPLEX garbles them.
func toASCII(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII }) {
		return name
	}
	var plain []byte
	for _, r := range name {
		switch base := norm.NFD.String(string(r))[0]; {
		case !unicode.IsLetter(r) && r > unicode.MaxASCII:
			plain = append(plain, '_')
		case base <= unicode.MaxASCII:
			plain = append(plain, base)
		default:
			plain = fmt.Appendf(plain, "u%04x", r)
		}
	}
	return string(plain)
}

// isReserved reports whether some reader takes a name for a keyword, or its start for a number.
func isReserved(name string) bool {
	upper := strings.ToUpper(name)
	return headingAt([]byte(name), token{kind: word, to: len(name)}).section != noSection ||
		upper == "FREE" || upper == "SUBJECT" || upper == "SUCH" ||
		strings.HasPrefix(upper, "INF") || strings.HasPrefix(upper, "NAN")
}
