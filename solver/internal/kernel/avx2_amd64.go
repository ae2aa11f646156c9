//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1

// In each of these, n is a positive multiple of 8.

//go:noescape
func axpyAVX2(y, x *float64, a float64, n int)

//go:noescape
func dotAVX2(x, y *float64, lanes *[8]float64, n int)

//go:noescape
func outsideAVX2(found *int32, x, lower, upper *float64, tolerance float64, n int) int

//go:noescape
func attractiveAVX2(found *int32, d *float64, state *uint8, tolerance float64, n int) int

//go:noescape
func changedAVX2(found *int32, x, unit, old *float64, n int) int

//go:noescape
func primalViolationAVX2(x, lower, upper *float64, state *uint8, n int) float64

//go:noescape
func dualViolationAVX2(d, cost *float64, state *uint8, floor float64, n int) float64

//go:noescape
func primalClosingAVX2(x, lower, upper, dx, dLower, dUpper *float64, sign, tolerance float64, n int) float64

//go:noescape
func dualClosingAVX2(d, dd *float64, state *uint8, sign, tolerance float64, n int) float64
