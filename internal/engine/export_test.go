package engine

// SetFromCentre overrides the trial's choice of where scattered scenarios start.
func (s *Start) SetFromCentre(on bool) { s.fromCentre = on }

// BeforeFirstOutput has a function called whenever a row's first output is read from the solver.
func (e *Engine) BeforeFirstOutput(hook func()) {
	read := e.rows.readers[0]
	e.rows.readers[0] = func() float64 {
		hook()
		return read()
	}
}
