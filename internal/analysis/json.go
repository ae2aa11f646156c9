package analysis

import (
	"encoding/json"
	"math"
)

// Number is a float64 that JSON gives as null unless it is finite.
type Number float64

// MarshalJSON implements json.Marshaler.
func (x Number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(x)) || math.IsInf(float64(x), 0) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(x) + 0) // never -0
}

// Named is a number with a name.
type Named struct {
	Name  string
	Value Number
}

// Values is a list that JSON gives as an object, in the same order.
type Values []Named

// MarshalJSON implements json.Marshaler.
func (v Values) MarshalJSON() ([]byte, error) {
	text := []byte{'{'}
	for k, entry := range v {
		name, err := json.Marshal(entry.Name)
		if err != nil {
			return nil, err
		}
		value, err := entry.Value.MarshalJSON()
		if err != nil {
			return nil, err
		}
		if k > 0 {
			text = append(text, ',')
		}
		text = append(append(append(text, name...), ':'), value...)
	}
	return append(text, '}'), nil
}
