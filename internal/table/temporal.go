package table

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // Windows and small containers have no zones of their own

	"github.com/apache/arrow-go/v18/arrow"
)

const secondsPerDay = 24 * 60 * 60

// temporal is what Arrow's schema says of a column's times beyond their stored integers.
// The zero value says nothing.
type temporal struct {
	zone      *time.Location
	badZone   string        // the name of a zone that is unknown
	unit      time.Duration // of a duration
	frequency string        // of a pandas period
}

func (t *temporal) setZone(name string) {
	zone, err := (&arrow.TimestampType{TimeZone: name}).GetZone()
	if err != nil {
		t.badZone = name
		return
	}
	t.zone = zone
}

// setExtension takes a field's extension type by its name and its metadata.
func (t *temporal) setExtension(name, metadata string) {
	var period struct{ Freq string }
	if name == "pandas.period" && json.Unmarshal([]byte(metadata), &period) == nil {
		t.frequency = period.Freq
	}
}

// integer returns the cell for an integer that counts periods or units of time, if this one does.
func (t *temporal) integer(n int64) (c cell, ok bool) {
	switch {
	case t.frequency != "":
		return textCell(periodText(n, t.frequency)), true
	case t.unit != 0:
		return durationCell(n, t.unit), true
	}
	return cell{}, false
}

// instant returns a time as the clocks of the column's zone show it.
func (t *temporal) instant(at time.Time) cell {
	switch {
	case t.badZone != "":
		return cell{text: t.badZone, kind: unknownZone}
	case t.zone == nil:
		return timeCell(at.UTC())
	}
	at = at.In(t.zone)
	for _, other := range []time.Time{at.Add(-time.Hour), at.Add(time.Hour)} {
		if other.Hour() == at.Hour() && other.Minute() == at.Minute() { // the clocks went back, and show this twice
			return textCell(at.Format(dateAndTime + "-07:00"))
		}
	}
	return timeCell(at)
}

const dateAndTime = "2006-01-02 15:04:05.999999999"

func timeCell(t time.Time) cell {
	return textCell(strings.TrimSuffix(t.Format(dateAndTime), " 00:00:00"))
}

// floorDivide returns a remainder that is never negative, for times before 1970.
func floorDivide(n, by int64) (quotient, remainder int64) {
	quotient, remainder = n/by, n%by
	if remainder < 0 {
		return quotient - 1, remainder + by
	}
	return quotient, remainder
}

// durationCell writes a duration as pandas shows it.
func durationCell(count int64, unit time.Duration) cell {
	days, rest := floorDivide(count, int64(secondsPerDay*time.Second/unit))
	clock := time.Unix(0, rest*int64(unit)).UTC()
	layout := time.TimeOnly
	if clock.Nanosecond()%1000 != 0 {
		layout += ".000000000"
	} else if clock.Nanosecond() != 0 {
		layout += ".000000"
	}
	if days < 0 {
		layout = "+" + layout
	}
	return cell{text: fmt.Sprintf("%d days %s", days, clock.Format(layout)), kind: durationValue}
}

// intervalCell writes a duration as SQL stores it.
func intervalCell(months, days int64, rest time.Duration) cell {
	c := durationCell(days*secondsPerDay*1e6+rest.Microseconds(), time.Microsecond)
	if months != 0 {
		c.text = fmt.Sprintf("%d months %s", months, c.text)
	}
	return c
}

// periodText writes a period as pandas shows it. The ordinal counts periods from 1970, in the
// frequency's unit whatever its multiple. Older versions of pandas spell units with one capital.
func periodText(ordinal int64, frequency string) string {
	day := func(n int64) string { return time.Unix(n*secondsPerDay, 0).UTC().Format(time.DateOnly) }
	unit, anchor, _ := strings.Cut(strings.TrimLeft(frequency, "0123456789"), "-")
	switch unit {
	case "Y", "YE", "A":
		return strconv.FormatInt(1970+ordinal, 10)
	case "Q", "QE":
		years, quarter := floorDivide(ordinal, 4)
		return fmt.Sprintf("%dQ%d", 1970+years, quarter+1)
	case "M", "ME":
		years, month := floorDivide(ordinal, 12)
		return fmt.Sprintf("%d-%02d", 1970+years, month+1)
	case "W": // week 1 ends on Sunday 4 January, or on the anchor's day after it
		last := 7*ordinal - 4 + int64(max(slices.Index([]string{"SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"}, anchor), 0))
		return day(last-6) + "/" + day(last)
	case "B": // business days; 1970 began three days after a Monday
		weeks, weekday := floorDivide(ordinal+3, 5)
		return day(7*weeks + weekday - 3)
	case "D":
		return day(ordinal)
	case "h", "H":
		return time.Unix(ordinal*60*60, 0).UTC().Format("2006-01-02 15:04")
	case "min", "T":
		return time.Unix(ordinal*60, 0).UTC().Format("2006-01-02 15:04")
	case "s", "S":
		return time.Unix(ordinal, 0).UTC().Format(time.DateTime)
	case "ms", "L":
		return time.UnixMilli(ordinal).UTC().Format(time.DateTime + ".000")
	case "us", "U":
		return time.UnixMicro(ordinal).UTC().Format(time.DateTime + ".000000")
	case "ns", "N":
		return time.Unix(0, ordinal).UTC().Format(time.DateTime + ".000000000")
	}
	return fmt.Sprintf("period %d of %s", ordinal, frequency)
}
