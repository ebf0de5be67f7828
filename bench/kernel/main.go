// Command kernel times one of runexp's kernels on the points in a file, for bench/run.
//
//	kernel NAME IN OUT
//
// IN and OUT hold raw little-endian complex128. It prints the nanoseconds a point
// of the fastest pass.
package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/runexp/runexp/internal/bessel"
	"github.com/runexp/runexp/methods/faddeeva"
	"github.com/runexp/runexp/methods/fresnel"
)

type batch = func(dst, z []complex128) []complex128

func each(f func(complex128) complex128) batch {
	return func(dst, z []complex128) []complex128 {
		for i := range z {
			dst[i] = f(z[i])
		}
		return dst
	}
}

var kernels = map[string]batch{
	"w": faddeeva.WBatch, "w-scalar": each(faddeeva.W), "fresnel": fresnel.FBatch, "h0": each(bessel.H10), "j0": each(bessel.J0),
}

func main() {
	if len(os.Args) != 4 || kernels[os.Args[1]] == nil {
		log.Fatal("usage: kernel NAME IN OUT")
	}
	data, err := os.ReadFile(os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	z := make([]complex128, len(data)/16)
	if _, err := binary.Decode(data, binary.LittleEndian, z); err != nil {
		log.Fatal(err)
	}
	dst, best := make([]complex128, len(z)), time.Hour
	for begin := time.Now(); time.Since(begin) < 500*time.Millisecond; {
		start := time.Now()
		kernels[os.Args[1]](dst, z)
		best = min(best, time.Since(start))
	}
	var out bytes.Buffer
	if err := binary.Write(&out, binary.LittleEndian, dst); err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile(os.Args[3], out.Bytes(), 0o666); err != nil {
		log.Fatal(err)
	}
	fmt.Println(float64(best) / float64(len(z)))
}
