package main

import (
	"reflect"
	"testing"

	"github.com/lpsweep/lpsweep/model/modelfile"
)

func TestCommittedModelIsCurrent(t *testing.T) {
	want, err := dispatch()
	if err != nil {
		t.Fatal(err)
	}
	got, _, err := modelfile.Read("../dispatch.mps.gz", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(got, want) {
		t.Error("dispatch.mps.gz is not what this program makes; run go generate ./configs/...")
	}
}
