package names

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func byRegexp(names []string, pattern string) (found []int) {
	if i := slices.Index(names, pattern); i >= 0 {
		return []int{i}
	}
	re := regexp.MustCompile(`(?s)^` + strings.ReplaceAll(regexp.QuoteMeta(pattern), `\*`, `.*`) + `$`)
	for i, name := range names {
		if re.MatchString(name) {
			found = append(found, i)
		}
	}
	return found
}

// There are enough patterns for both the scan and the suffix array.
func TestMatchAgreesWithRegexp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	word := func(letters string, most int) string {
		text := make([]byte, 1+random.IntN(most))
		for i := range text {
			text[i] = letters[random.IntN(len(letters))]
		}
		return string(text)
	}
	var names []string
	for range 400 {
		names = append(names, word("aabb[.*\n", 7))
	}
	index := NewIndex(names)
	for range 2000 {
		pattern := word("aabb[.***\n", 6)
		found, exact := index.Match(pattern)
		if want := byRegexp(names, pattern); !slices.Equal(found, want) || exact != slices.Contains(names, pattern) {
			t.Fatalf("%q matches %v (exactly: %t), want %v", pattern, found, exact, want)
		}
	}
}

func TestSpellingNeverGuessesBetweenTwo(t *testing.T) {
	index := NewIndex([]string{"Wood", "ab", "AB"})
	for typed, want := range map[string]string{"WOOD": "Wood true", "AB": "AB true", "Ab": "Ab false", "W*": "W* true", "oak": "oak false"} {
		if name, ok := index.Spelling(typed); fmt.Sprint(name, " ", ok) != want {
			t.Errorf("%s: got %s %t, want %s", typed, name, ok, want)
		}
	}
}

func TestNearest(t *testing.T) {
	names := []string{"balance_1", "balance_22", "labour", "flow[wind,3]", "größe"}
	for typed, want := range map[string]string{
		"labor": "labour", "LABOUR": "labour", "lbaour": "labour", "balance22": "balance_22", "große": "größe",
		"balanse_*": "balance_*", "*wnid*": "*wind*", "zinc": "", "q": "", "": "", strings.Repeat("labour", 100): "",
	} {
		if got, _ := Nearest(typed, names); got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
}

func BenchmarkManyPatternsOnALargeModel(b *testing.B) {
	names := make([]string, 100_000)
	for i := range names {
		names[i] = fmt.Sprintf("balance[zone%d,hour%d]", i/20, i%20)
	}
	for b.Loop() {
		index := NewIndex(names)
		for zone := range 5000 {
			if found, _ := index.Match(fmt.Sprintf("*zone%d,*", zone)); len(found) != 20 {
				b.Fatal(found)
			}
		}
	}
}
