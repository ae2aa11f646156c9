package lu

// buckets files lines by their number of entries, in doubly linked lists.
type buckets struct {
	first          []int32 // by count; -1 if empty
	next, previous []int32 // by line; the head of list c has previous -2-c
}

func (b *buckets) reset(size int) {
	b.first, b.next, b.previous = resize(b.first, size+1), resize(b.next, size), resize(b.previous, size)
	for count := range b.first {
		b.first[count] = -1
	}
}

func (b *buckets) insert(k int32, count int) {
	next := b.first[count]
	b.first[count], b.next[k], b.previous[k] = k, next, int32(-2-count)
	if next >= 0 {
		b.previous[next] = k
	}
}

func (b *buckets) remove(k int32) {
	previous, next := b.previous[k], b.next[k]
	if previous >= 0 {
		b.next[previous] = next
	} else {
		b.first[-2-previous] = next
	}
	if next >= 0 {
		b.previous[next] = previous
	}
}

// resize returns s with the given length, keeping what its storage holds.
func resize[T any](s []T, size int) []T {
	if size > cap(s) {
		s = append(s[:cap(s)], make([]T, size-cap(s))...)
	}
	return s[:size]
}
