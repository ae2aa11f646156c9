package engine_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/lpsweep/lpsweep/internal/batch"
	"github.com/lpsweep/lpsweep/internal/engine"
)

// restartDifference begins a chunk on a used engine and on a new one, and names the first field in
// which they then differ. So state that outlasts a chunk fails a test before it has changed a byte.
func (s sweep) restartDifference(used *engine.Engine) string {
	fresh := s.newEngine()
	for _, e := range []*engine.Engine{used, fresh} {
		b := new(batch.Batch)
		b.Input.Values = make([][]float64, len(s.plan.Parameters))
		check(s.t, e.Solve(s.t.Context(), b))
	}
	if path, differ := difference(reflect.ValueOf(used), reflect.ValueOf(fresh)); differ {
		return "Engine" + path
	}
	return ""
}

// difference passes over functions, and the fields that are tagged restart:"keep".
func difference(a, b reflect.Value) (path string, differ bool) {
	switch a.Kind() {
	case reflect.Pointer, reflect.Interface:
		if a.IsNil() || b.IsNil() || a.Kind() == reflect.Pointer && a.Pointer() == b.Pointer() {
			return "", a.IsNil() != b.IsNil()
		}
		return difference(a.Elem(), b.Elem())
	case reflect.Struct:
		for k := range a.NumField() {
			if field := a.Type().Field(k); field.Tag.Get("restart") != "keep" {
				if path, differ := difference(a.Field(k), b.Field(k)); differ {
					return "." + field.Name + path, true
				}
			}
		}
	case reflect.Slice, reflect.Array:
		for k := range min(a.Len(), b.Len()) {
			if path, differ := difference(a.Index(k), b.Index(k)); differ {
				return fmt.Sprintf("[%d]%s", k, path), true
			}
		}
		return "", a.Len() != b.Len()
	case reflect.Map:
		return "", a.Len()+b.Len() > 0
	case reflect.Func:
	default:
		return "", !a.Equal(b)
	}
	return "", false
}

func TestDifferenceSeesPrivateFields(t *testing.T) {
	type state struct {
		inner  *struct{ list []int32 }
		buffer []float64 `restart:"keep"`
	}
	of := func(member int32, left float64) reflect.Value {
		return reflect.ValueOf(state{&struct{ list []int32 }{[]int32{1, member}}, []float64{left}})
	}
	if path, differ := difference(of(2, 0), of(3, 0)); !differ || path != ".inner.list[1]" {
		t.Errorf("got %q, %v", path, differ)
	}
	if path, differ := difference(of(2, 0), of(2, 9)); differ {
		t.Errorf("%s differs", path)
	}
}
