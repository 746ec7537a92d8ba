package sim

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"
)

// Streams is the source of all randomness in one repeat of an experiment. Each
// consumer draws from a stream of its own name, so a change to one consumer
// leaves the numbers of the others as they were.
type Streams struct {
	Seed   uint64
	Repeat int
}

// Stream returns a generator at the start of the named stream.
func (s Streams) Stream(name string) *rand.Rand {
	input := binary.LittleEndian.AppendUint64(nil, s.Seed)
	input = binary.LittleEndian.AppendUint64(input, uint64(s.Repeat))
	sum := sha256.Sum256(append(input, name...))
	return rand.New(rand.NewPCG(binary.LittleEndian.Uint64(sum[:]), binary.LittleEndian.Uint64(sum[8:])))
}

// Hash is a random function of the identities given to it. Unlike a draw from a
// stream, its value does not depend on what was asked before, so it suits
// choices that must not change when independent events are reordered.
type Hash uint64

// Hash returns the named random function.
func (s Streams) Hash(name string) Hash { return Hash(s.Stream(name).Uint64()) }

// With returns h with one more identity mixed in, by the finaliser of
// SplitMix64 (Steele, Lea and Flood 2014).
func (h Hash) With(identity uint64) Hash {
	x := uint64(h) + (identity+1)*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return Hash(x ^ x>>31)
}

// Float64 returns h as a number uniform in [0, 1).
func (h Hash) Float64() float64 { return float64(float64(h>>11) / (1 << 53)) }
