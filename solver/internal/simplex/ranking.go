package simplex

import "slices"

// shortlistSize is how many variables a ranking looks through for each pivot, at most.
const shortlistSize = 384

// ranking finds the variable with the best score without looking at them all.
type ranking struct {
	score  []float64 // 0 for a variable that is no candidate
	cutoff float64   // every variable that scores more is on the shortlist
	list   []int32
	listed []bool
}

func newRanking(size int) ranking {
	return ranking{score: make([]float64, size), listed: make([]bool, size), list: make([]int32, 0, size)}
}

func (r *ranking) set(j int32, score float64) {
	r.score[j] = score
	if score > r.cutoff && !r.listed[j] {
		r.listed[j] = true
		r.list = append(r.list, j)
	}
}

func (r *ranking) clear() {
	if r.cutoff > 0 {
		clear(r.score)
	}
	for _, j := range r.list {
		r.score[j], r.listed[j] = 0, false
	}
	r.list, r.cutoff = r.list[:0], 0
}

// best returns the variable with the highest score, if any scores above 0.
func (r *ranking) best() (int32, bool) {
	best := r.prune()
	if best < 0 && r.cutoff > 0 {
		r.cutoff = 0
		for j, score := range r.score {
			if score > 0 {
				r.set(int32(j), score)
			}
		}
		best = r.prune()
	}
	if len(r.list) > shortlistSize {
		r.raiseCutoff()
	}
	return best, best >= 0
}

// prune drops from the shortlist what has fallen to the cutoff, and returns its best or -1.
func (r *ranking) prune() int32 {
	best, bestScore, kept, score, list := int32(-1), r.cutoff, 0, r.score, r.list
	for _, j := range list {
		if score[j] <= r.cutoff {
			r.listed[j] = false
			continue
		}
		if score[j] > bestScore {
			best, bestScore = j, score[j]
		}
		list[kept] = j
		kept++
	}
	r.list = list[:kept]
	return best
}

// raiseCutoff aims, by a sample, to keep half a shortlist. Ties at the cutoff all stay.
func (r *ranking) raiseCutoff() {
	var sample [64]float64
	for k := range sample {
		sample[k] = r.score[r.list[k*len(r.list)/len(sample)]]
	}
	slices.Sort(sample[:])
	keep := max(1, len(sample)*shortlistSize/2/len(r.list))
	r.cutoff = max(r.cutoff, sample[len(sample)-keep]*(1-1e-9))
}
