// Command gen writes the AVX2 and AVX-512 kernels of package errfunc. It is a
// module of its own so that avo stays out of runexp's dependencies.
//
// kernels.go states the mathematics once, vector.go gives it arithmetic on
// several registers at a time, and machine.go turns that into instructions.
package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"strconv"

	"github.com/mmcloughlin/avo/build"
)

func main() {
	tables, err := readTables("../tables.go")
	if err != nil {
		log.Fatal(err)
	}
	pool := &constantPool{offsets: map[uint64]int{}}
	for _, set := range []instructionSet{avx2, avx512} {
		kernel{newMachine(set, pool), tables}.faddeeva()
		kernel{newMachine(set, pool), tables}.fresnel()
	}
	pool.declare()
	build.Generate()
}

// readTables returns the numbers of each declaration in a Go file, less any
// zeros at the end, so that the scalar and vector kernels cannot drift apart.
func readTables(path string) (map[string][]float64, error) {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
	if err != nil {
		return nil, err
	}
	tables := map[string][]float64{}
	for node := range ast.Preorder(file) {
		spec, ok := node.(*ast.ValueSpec)
		if !ok {
			continue
		}
		items := spec.Values
		if list, ok := items[0].(*ast.CompositeLit); ok {
			items = list.Elts
		}
		values := make([]float64, len(items))
		for i, item := range items {
			if values[i], err = strconv.ParseFloat(types.ExprString(item), 64); err != nil {
				return nil, err
			}
		}
		for values[len(values)-1] == 0 {
			values = values[:len(values)-1]
		}
		tables[spec.Names[0].Name] = values
	}
	return tables, nil
}
