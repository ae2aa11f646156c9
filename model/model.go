// Package model holds a linear program as data:
//
//	minimize or maximize  Cost·x + Constant
//	subject to            RowLower ≤ A x ≤ RowUpper
//	                      Lower ≤ x ≤ Upper
//
// A missing limit is an IEEE infinity. Package modelfile reads and writes models.
package model

import (
	"math"
	"slices"
)

// Sense says which way the objective is pushed.
type Sense int8

// The two senses. The zero value minimizes.
const (
	Minimize Sense = iota
	Maximize
)

// String returns "minimize" or "maximize".
func (s Sense) String() string {
	if s == Maximize {
		return "maximize"
	}
	return "minimize"
}

// Model is a linear program. The slices of each group have one length.
type Model struct {
	Name          string
	ObjectiveName string
	Sense         Sense
	Constant      float64

	VariableNames []string
	Cost          []float64
	Lower, Upper  []float64

	// A row with two infinite sides is free: it measures something and limits nothing.
	RowNames           []string
	RowLower, RowUpper []float64

	A Matrix
}

// Matrix is a sparse matrix by column: column j holds Value[k] in row Index[k] for
// Start[j] ≤ k < Start[j+1]. A column names no row twice.
type Matrix struct {
	Start []int32
	Index []int32
	Value []float64
}

// Term is a weight on the variable or row with the given index.
type Term struct {
	Index  int
	Weight float64
}

// NumVariables returns the number of columns of A.
func (m *Model) NumVariables() int { return len(m.Cost) }

// NumRows returns the number of rows of A, free rows included.
func (m *Model) NumRows() int { return len(m.RowLower) }

// RHS returns row i's right-hand side: its upper side if that is finite, else its lower side,
// and 0 for a free row.
func (m *Model) RHS(i int) float64 {
	switch {
	case !math.IsInf(m.RowUpper[i], 0):
		return m.RowUpper[i]
	case !math.IsInf(m.RowLower[i], 0):
		return m.RowLower[i]
	}
	return 0
}

// Clone returns a model with its own costs, bounds and row sides. Names and matrix are shared.
func (m *Model) Clone() *Model {
	c := *m
	c.Cost, c.Lower, c.Upper = slices.Clone(m.Cost), slices.Clone(m.Lower), slices.Clone(m.Upper)
	c.RowLower, c.RowUpper = slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
	return &c
}

// Column returns the rows and values of column j, without copying.
func (a *Matrix) Column(j int) ([]int32, []float64) {
	from, to := a.Start[j], a.Start[j+1]
	return a.Index[from:to], a.Value[from:to]
}

// Transpose returns the transpose of a matrix with the given number of rows.
func (a *Matrix) Transpose(rows int) Matrix {
	t := Matrix{
		Start: make([]int32, rows+1),
		Index: make([]int32, len(a.Index)),
		Value: make([]float64, len(a.Value)),
	}
	for _, i := range a.Index {
		t.Start[i+1]++
	}
	for i := range rows {
		t.Start[i+1] += t.Start[i]
	}
	next := slices.Clone(t.Start)
	for j := range len(a.Start) - 1 {
		index, value := a.Column(j)
		for k, i := range index {
			t.Index[next[i]], t.Value[next[i]] = int32(j), value[k]
			next[i]++
		}
	}
	return t
}
