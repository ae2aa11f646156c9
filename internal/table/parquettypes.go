package table

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"strings"
	"time"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/parquet/metadata"
)

// Parquet has no types for zones, durations and periods, so writers keep them in the file's metadata.

// More of the numbers in Arrow's Schema.fbs.
const (
	fieldTypeKind, fieldType    = 2, 3
	timestampType, durationType = 10, 18
	timestampZone, durationUnit = 1, 0
	pairKey, pairValue          = 0, 1
)

// temporalColumns returns what a Parquet file's metadata says of its columns' times, by name.
func temporalColumns(pairs metadata.KeyValueMetadata) (map[string]temporal, error) {
	if encoded := pairs.FindValue("ARROW:schema"); encoded != nil {
		return temporalFromArrow(*encoded)
	}
	if text := pairs.FindValue("pandas"); text != nil {
		return temporalFromPandas(*text), nil
	}
	return nil, nil
}

// temporalFromArrow reads the schema's message itself, since the library gives up on a whole schema
// for one type that it lacks, such as polars' 128-bit integers.
func temporalFromArrow(encoded string) (map[string]temporal, error) {
	raw, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		return nil, err
	}
	raw = bytes.TrimPrefix(raw, []byte("\xff\xff\xff\xff")) // which writers before 2019 leave out
	message, err := readFlatbuffer(bytes.NewReader(raw), 4, binary.LittleEndian.Uint32(raw))
	if err != nil {
		return nil, err
	}
	schema := message.follow(message.field(messageHeader))
	columns := map[string]temporal{}
	for _, at := range schema.vector(schemaFields, 4) {
		field := schema.follow(at)
		var t temporal
		switch field.GetByteSlot(4+2*fieldTypeKind, 0) {
		case timestampType:
			t.setZone(field.follow(field.field(fieldType)).text(timestampZone))
		case durationType:
			duration := field.follow(field.field(fieldType))
			unit := duration.GetInt16Slot(4+2*durationUnit, int16(arrow.Millisecond))
			t.unit = arrow.TimeUnit(unit).Multiplier()
		}
		pairs := map[string]string{}
		for _, at := range field.vector(fieldMetadata, 4) {
			pair := field.follow(at)
			pairs[pair.text(pairKey)] = pair.text(pairValue)
		}
		t.setExtension(pairs[ipc.ExtensionTypeKeyName], pairs[ipc.ExtensionMetadataKeyName])
		columns[field.text(fieldName)] = t
	}
	return columns, nil
}

// temporalFromPandas reads the metadata that fastparquet writes in place of Arrow's.
func temporalFromPandas(text string) map[string]temporal {
	var frame struct {
		Columns []struct {
			Name     string `json:"field_name"`
			Type     string `json:"numpy_type"`
			Metadata struct{ Timezone string }
		}
	}
	_ = json.Unmarshal([]byte(text), &frame) // what fits is filled in all the same
	units := map[string]time.Duration{"s": time.Second, "ms": time.Millisecond, "us": time.Microsecond, "ns": time.Nanosecond}
	columns := map[string]temporal{}
	for _, column := range frame.Columns {
		var t temporal
		t.setZone(column.Metadata.Timezone)
		switch kind, unit, _ := strings.Cut(strings.TrimSuffix(column.Type, "]"), "["); kind {
		case "timedelta64":
			t.unit = units[unit]
		case "period":
			t.frequency = unit
		}
		columns[column.Name] = t
	}
	return columns
}
