package eval

import (
	"errors"
	"sync"

	"github.com/runexp/runexp/methods"
)

// cacheEntries bounds memory. Points that share a key are mostly neighbours.
const cacheEntries = 64

// Cache backs Point.Shared for one run. A nil Cache keeps nothing.
type Cache struct {
	mu      sync.Mutex
	entries map[cacheKey]*cacheEntry
	order   []cacheKey
}

type cacheKey struct {
	m   *methods.Method
	key any
}

type cacheEntry struct {
	once  sync.Once
	value any
	err   error
}

var errUnfinished = errors.New("unfinished")

func (c *Cache) get(m *methods.Method, key any, build func() (any, error)) (any, error) {
	if c == nil {
		return build()
	}
	entry, mine := c.entry(cacheKey{m, key}), false
	entry.once.Do(func() {
		mine = true
		entry.value, entry.err = build()
	})
	if entry.err != nil && !mine {
		// The failure may have been the other point's own, such as its timeout.
		return build()
	}
	return entry.value, entry.err
}

func (c *Cache) entry(key cacheKey) *cacheEntry {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.entries == nil {
		c.entries = map[cacheKey]*cacheEntry{}
	}
	entry := c.entries[key]
	if entry == nil {
		if len(c.order) == cacheEntries {
			delete(c.entries, c.order[0])
			c.order = c.order[1:]
		}
		entry = &cacheEntry{err: errUnfinished} // stays if build panics
		c.entries[key], c.order = entry, append(c.order, key)
	}
	return entry
}
