package surrogate

// A pool reuses values, so that a request allocates nothing.
type pool[T any] struct{ all, spare []*T }

func (p *pool[T]) take() *T {
	if last := len(p.spare) - 1; last >= 0 {
		v := p.spare[last]
		p.spare = p.spare[:last]
		return v
	}
	p.all = append(p.all, new(T))
	return p.all[len(p.all)-1]
}

func (p *pool[T]) give(v *T) { p.spare = append(p.spare, v) }
