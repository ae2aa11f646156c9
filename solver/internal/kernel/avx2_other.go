//go:build !amd64 || purego

package kernel

// With useAVX2 false, none of the functions below is called.
var useAVX2 = false

func axpyAVX2(_, _ *float64, _ float64, _ int)                                 {}
func dotAVX2(_, _ *float64, _ *[8]float64, _ int)                              {}
func outsideAVX2(_ *int32, _, _, _ *float64, _ float64, _ int) int             { return 0 }
func attractiveAVX2(_ *int32, _ *float64, _ *uint8, _ float64, _ int) int      { return 0 }
func changedAVX2(_ *int32, _, _, _ *float64, _ int) int                        { return 0 }
func primalViolationAVX2(_, _, _ *float64, _ *uint8, _ int) float64            { return 0 }
func dualViolationAVX2(_, _ *float64, _ *uint8, _ float64, _ int) float64      { return 0 }
func primalClosingAVX2(_, _, _, _, _, _ *float64, _, _ float64, _ int) float64 { return 0 }
func dualClosingAVX2(_, _ *float64, _ *uint8, _, _ float64, _ int) float64     { return 0 }
func nonzeroAVX2(_ *int32, _ *float64, _ int) int                              { return 0 }
func drainAVX2(_ *int32, _ *uint64, _ int) int                                 { return 0 }
func subtractFromAVX2(_, _ *float64, _ int)                                    {}
func scaleAVX2(_, _, _ *float64, _ int) bool                                   { return false }
