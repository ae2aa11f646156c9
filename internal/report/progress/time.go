package progress

import (
	"fmt"
	"strconv"

	"github.com/lpsweep/lpsweep/internal/words"
)

func perSecond(rate float64) string {
	if rate < 100 {
		return strconv.FormatFloat(rate, 'g', 3, 64)
	}
	return words.Grouped(int64(rate))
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
