package bnb

import (
	"context"
	"time"

	"sbbsolve/internal/checkpoint"
)

// Keeping has a search saved, and lets it go on from where it was.
type Keeping struct {
	// Resume is the search so far, or nil. It must cover the model and the options. The limits count from now.
	Resume *checkpoint.Search
	// Save is called at each Interval, and at the end with the status. Calls never overlap. The search that it gets
	// lacks the model's identity, and this run's total and CPU time.
	Save     func(s *checkpoint.Search, status Status)
	Interval time.Duration
	// OnlyUnfinished leaves out the save at the end, unless the search was interrupted.
	OnlyUnfinished bool
	// Exchange, if set, is given the incumbent from time to time, and returns a point to try, or nil.
	Exchange func(checkpoint.Point) []float64
}

const exchangeInterval = time.Second

// keep saves the supervisor's search until stop is called with its last status.
func (s *supervisor) keep(k *Keeping) (stop func(Status)) {
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan struct{})
	go func() {
		defer close(done)
		save, exchange := time.NewTimer(k.Interval), time.NewTicker(exchangeInterval)
		defer save.Stop()
		defer exchange.Stop()
		for {
			select {
			case <-ctx.Done():
				return
			case <-exchange.C:
				if a := s.archive(); a != nil {
					a.exchangePoints()
				}
			case <-save.C:
				if a := s.archive(); a != nil {
					k.Save(a.snapshot(), "")
				}
				save.Reset(k.Interval)
			}
		}
	}()
	return func(status Status) {
		cancel()
		<-done
		if a := s.archive(); a != nil && status != "" && (!k.OnlyUnfinished || status == Interrupted) {
			a.exchangePoints()
			k.Save(a.snapshot(), status)
		}
	}
}

// archive is nil until there is a tree.
func (s *supervisor) archive() *archive {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.tree == nil {
		return nil
	}
	return s.tree.archive
}
