// Package folder fills the results folder of a run, which package store reads:
//
//	w, err := Open(dir, plan, options)       // locks the folder, and refuses what it must
//	defer w.Close()                          // keeps an unfinished run, ready to resume
//	if w.Finished() != nil { return }        // the same inputs were run before
//	start := w.SavedStart()                  // nil unless resuming: then work it out
//	err = w.Begin(chunkSize, start)          // recovers the chunks stored earlier; see KeptChunkSize
//	err = w.Put(chunk, payload)              // for each chunk that w.Has not, in any order
//	record, err := w.Finish(workers)
//
// An unfinished folder holds run.json and these, of which any may be torn or lost:
//
//	lpsweep.partial  scenarios.arrow up to some chunk
//	lpsweep.journal  the length, summary and checksum of each chunk in lpsweep.partial
//	lpsweep.spill-N  chunk N, which came before its turn
//	lpsweep.start    what the coordinator needs to go on without solving the base model again
package folder
