// Command generate writes the model of configs/dispatch.toml: go generate ./configs/...
package main

//go:generate go run . ../dispatch.mps.gz

import (
	"log"
	"os"

	"github.com/lpsweep/lpsweep/model/modelfile"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: generate FILE")
	}
	m, err := dispatch()
	if err == nil {
		_, err = modelfile.Write(os.Args[1], m)
	}
	if err != nil {
		log.Fatal(err)
	}
}
