package progress

import (
	"fmt"
	"strconv"
)

// grouped writes a count with commas between the thousands.
func grouped(n int64) string {
	text := strconv.FormatInt(n, 10)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}

func perSecond(rate float64) string {
	if rate < 100 {
		return strconv.FormatFloat(rate, 'g', 3, 64)
	}
	return grouped(int64(rate))
}

// span writes a time in seconds, with the given decimals if it is under a minute.
func span(seconds float64, decimals int) string {
	switch s := int64(seconds); {
	case s < 60:
		return fmt.Sprintf("%.*f s", decimals, seconds)
	case s < 3600:
		return fmt.Sprintf("%d min %d s", s/60, s%60)
	default:
		return fmt.Sprintf("%d h %d min", s/3600, s/60%60)
	}
}
