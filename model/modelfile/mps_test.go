package modelfile

import "testing"

const (
	mpsRows  = "NAME¦ROWS¦ N z¦ G r¦COLUMNS¦" // the next line is 6
	mpsStart = mpsRows + " a z 2 r 1¦"        // the next line is 7
	mpsFixed = "NAME          T¦ROWS¦ N  COST¦ G  MIN FAT¦COLUMNS¦"
)

var mpsReadings = []reading{
	{name: "no rows", text: "ROWS¦ N z¦COLUMNS¦ a z 1¦ENDATA", want: "min 0 | 1 a [0 Inf]"},
	{name: "no objective", text: "ROWS¦ E r¦COLUMNS¦ a r 1¦ENDATA", want: "min 0 | 0 a | r: [0 0] 1 a"},
	{name: "free rows", text: "ROWS¦ L r¦ N z¦ N co2¦COLUMNS¦ a co2 5 z 1¦RHS¦ B z -7 co2 3¦ENDATA",
		want: "min 7 | 1 a | r: [-Inf 0] | co2: [-Inf Inf] 5 a", warned: `line 8: the right-hand side of free row "co2"`},
	{name: "objective by name", text: "OBJNAME¦ two¦ROWS¦ N one¦ N two¦COLUMNS¦ a one 1 two 2¦ENDATA", want: "min 0 | 2 a | one: [-Inf Inf] 1 a"},
	{name: "sense on its line", text: "OBJSENSE MAXIMIZE¦" + mpsStart + "ENDATA", want: "max 0 | 2 a | r: [0 Inf] 1 a"},
	{name: "sense last", text: mpsStart + "OBJSENSE¦ MAX¦ENDATA", want: "max 0 | 2 a | r: [0 Inf] 1 a"},
	{name: "sense in a comment", text: "*SENSE:Maximize¦" + mpsStart + "ENDATA", want: "max 0 | 2 a | r: [0 Inf] 1 a"},
	{name: "sense outranks comment", text: "OBJSENSE¦ MIN¦*SENSE:Maximize¦" + mpsStart + "ENDATA", want: "min 0 | 2 a | r: [0 Inf] 1 a"},
	{name: "ranges", text: "ROWS¦ E u¦ E d¦ L l¦ G g¦ L w¦RANGES¦ u 2 d -2¦ l -3 g -4¦ w 1e30¦RHS¦ u 5 d 5¦ l 5 g 5¦ENDATA",
		want: "min 0 | u: [5 7] | d: [3 5] | l: [2 5] | g: [5 9] | w: [-Inf 0]"},
	{name: "numbers", text: mpsRows + " a z 1.5D+01 r +.5e0¦RHS¦ B r -Infinity¦BOUNDS¦ UP B a 1e20¦ENDATA", want: "min 0 | 15 a | r: [-Inf Inf] 0.5 a"},
	{name: "bounds", text: "ROWS¦ N z¦COLUMNS¦ a z 0¦ b z 0¦ c z 0¦ d z 0¦ e z 0¦BOUNDS¦ FR a¦ MI B b¦ UP B b 3¦ FX c 2¦ BV B d 1¦ MI e 0¦ENDATA",
		want: "min 0 | 0 a [-Inf Inf] | 0 b [-Inf 3] | 0 c [2 2] | 0 d [0 1] | 0 e [-Inf Inf]"},
	{name: "negative upper", text: mpsStart + "BOUNDS¦ UP B a -2¦ENDATA", want: "min 0 | 2 a [-Inf -2] | r: [0 Inf] 1 a", warned: "line 8: variable"},
	{name: "negative upper then lower", text: mpsStart + "BOUNDS¦ UP B a -2¦ LO B a -5¦ENDATA", want: "min 0 | 2 a [-5 -2] | r: [0 Inf] 1 a"},
	{name: "bound of an unlisted column", text: mpsStart + "BOUNDS¦ UP B q 2¦ENDATA", want: "min 0 | 2 a | 0 q [0 2] | r: [0 Inf] 1 a", warned: `"q"`},
	{name: "second set", text: mpsStart + "RHS¦ one r 1¦ two r 2¦ two z 2¦ENDATA", want: "min 0 | 2 a | r: [1 Inf] 1 a", warned: "(and 1 more like it)"},
	{name: "integers", text: "ROWS¦ N z¦COLUMNS¦ m 'MARKER' 'INTORG'¦ a z 1¦ b z 1¦ m MARKER INTEND¦ c z 1¦BOUNDS¦ LO B b 2¦ UI B c 9¦ENDATA",
		want: "min 0 | 1 a [0 1] | 1 b [2 Inf] | 1 c [0 9]"},
	{name: "semi-continuous", text: mpsStart + "BOUNDS¦ LO B a 3¦ SC B a 8¦ENDATA", want: "min 0 | 2 a [0 8] | r: [0 Inf] 1 a"},
	{name: "scattered column", text: mpsRows + " a z 1¦ b z 2¦ a r 3¦ENDATA", want: "min 0 | 1 a | 2 b | r: [0 Inf] 3 a"},
	{name: "names like keywords", text: "ROWS¦ N z¦ G RHS¦ G MARKER¦COLUMNS¦BOUNDS RHS 1¦ *a MARKER 2¦RHS¦RHS 7¦ENDATA",
		want: "min 0 | 0 BOUNDS | 0 *a | RHS: [7 Inf] 1 BOUNDS | MARKER: [0 Inf] 2 *a"},
	{name: "comments", text: "ROWS¦ N z $ cost¦ G $r¦COLUMNS¦  * indented¦ a z 1 $r 2¦ b z 3 $ a note¦ENDATA", want: "min 0 | 1 a | 3 b | $r: [0 Inf] 2 a"},
	{name: "lazy rows and cuts", text: "ROWS¦ N z¦USERCUTS¦ L u¦LAZYCONS¦ L l¦COLUMNS¦ a u 1 l 2¦ENDATA",
		want: "min 0 | 0 a | u: [-Inf Inf] 1 a | l: [-Inf 0] 2 a", warned: "user cut"},
	{name: "empty unsupported section", text: mpsStart + "QUADOBJ¦ENDATA¦notes", want: "min 0 | 2 a | r: [0 Inf] 1 a", warned: "line 9: text after ENDATA"},
	{name: "fixed", text: mpsFixed +
		"    OAT MEAL  COST               2.0                                    00000010¦" +
		"              MIN FAT            4.0¦" +
		"    THÉ VERT  COST               3.0   MIN FAT            5.0¦" +
		"RHS¦              MIN FAT           10.0¦BOUNDS¦ UP           OAT MEAL           7.0¦ENDATA",
		want: "min 0 | 2 OAT MEAL [0 7] | 3 THÉ VERT | MIN FAT: [10 Inf] 4 OAT MEAL 5 THÉ VERT"},

	{name: "fault in a fixed file", text: mpsFixed + "    OAT MEAL  MAX FAT            2.0¦ENDATA", refused: `line 6: row "MAX FAT"`},
	{name: "empty", text: "", refused: "line 1: the file is empty"},
	{name: "prose", text: "Dear all,¦ROWS", refused: "line 1: expected NAME or ROWS"},
	{name: "unknown row", text: mpsRows + " a R 1¦ENDATA", refused: `line 6: row "R" is not declared under ROWS; did you mean "r"?`},
	{name: "unknown row type", text: "ROWS¦ X r¦ENDATA", refused: "line 2: unknown row type"},
	{name: "unknown section", text: mpsStart + "EXTRAS¦ENDATA", refused: "line 7: unknown section"},
	{name: "unknown bound", text: mpsStart + "BOUNDS¦ XX B a 1¦ENDATA", refused: "line 8: unknown bound type"},
	{name: "unknown sense", text: "OBJSENSE¦ UP¦ROWS¦ENDATA", refused: "line 2: expected MIN or MAX"},
	{name: "unknown objective", text: "OBJNAME q¦" + mpsStart + "ENDATA", refused: "line 1: OBJNAME"},
	{name: "bound without value", text: mpsStart + "BOUNDS¦ UP B a¦ENDATA", refused: "line 8: expected a bound's"},
	{name: "two rows of a name", text: "ROWS¦ L r¦ G r¦ENDATA", refused: "line 3: two rows"},
	{name: "repeated entry", text: mpsStart + " a r 3¦ENDATA", refused: "line 7: column \"a\" has a second entry"},
	{name: "repeated entry, scattered", text: mpsStart + " b r 1¦ a r 3¦ENDATA", refused: "line 8: column \"a\" has a second entry"},
	{name: "repeated side", text: mpsStart + "RHS¦ B r 1 r 2¦ENDATA", refused: "line 8: row \"r\" has a second right-hand side"},
	{name: "decimal comma", text: mpsRows + " a z 1,5¦ENDATA", refused: `line 6: "1,5" is not a number`},
	{name: "NaN", text: mpsRows + " a z NaN¦ENDATA", refused: "line 6: \"NaN\" is not a number"},
	{name: "infinite cost", text: mpsRows + " a z 1e999¦ENDATA", refused: "line 6: coefficient"},
	{name: "impossible side", text: mpsStart + "RHS¦ B r 1e30¦ENDATA", refused: "line 8: no value meets"},
	{name: "impossible bound", text: mpsStart + "BOUNDS¦ FX B a inf¦ENDATA", refused: "line 8: variable"},
	{name: "integer", strict: true, text: mpsRows + " m 'MARKER' 'INTORG'¦ a z 1¦ENDATA", refused: `line 7: variable "a" is integer`},
	{name: "binary", strict: true, text: mpsStart + "BOUNDS¦ BV B a¦ENDATA", refused: "--relax"},
	{name: "strict semi-continuous", strict: true, text: mpsStart + "BOUNDS¦ SC B a 4¦ENDATA", refused: "is semi-continuous"},
	{name: "quadratic", text: mpsStart + "QMATRIX¦ a a 2¦ENDATA", refused: "line 8: quadratic"},
	{name: "quadratic row", text: mpsStart + "QCMATRIX r¦ a a 2¦ENDATA", refused: "line 8: quadratic"},
	{name: "quadratic after the end", text: mpsStart + "ENDATA¦NAME q¦QUADOBJ¦ a a 2¦ENDATA", refused: "line 9: quadratic"},
	{name: "cone", text: mpsStart + "CSECTION k 0.0 QUAD¦ a¦ENDATA", refused: "conic"},
	{name: "SOS", text: mpsStart + "SOS¦ S1 SOS s 1¦ a 1¦ENDATA", refused: "line 8: special ordered sets"},
	{name: "SOS marker", text: mpsRows + " S1 s 'MARKER' 'SOSORG'¦ENDATA", refused: "line 6: special ordered sets"},
	{name: "indicator", text: mpsStart + "INDICATORS¦ IF r a 1¦ENDATA", refused: "indicator"},
	{name: "several objectives", text: "ROWS¦ N one 2 1 0 0¦ N two 1 1 0 0¦ENDATA", refused: "line 2: several objectives"},
}

func TestReadMPS(t *testing.T) { checkReadings(t, ".mps", mpsReadings) }
