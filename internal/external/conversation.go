package external

import (
	"bytes"
	"errors"
	"io"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

var (
	errOutputEnded = errors.New("closed its standard output without answering")
	errLongLine    = errors.New("printed a line of over 16 MiB, the limit")
)

// conversation is the exchange with one process of a worker. Writing and reading
// have a goroutine each, so neither side can block the other with a full pipe.
type conversation struct {
	*process
	outputs []Field
	banner  func(line strayLine) bool

	// The worker's end of the pipe stays open here too, to see how much it has read.
	toWorker, workersEnd *os.File
	written              atomic.Int64
	wake                 chan struct{} // there are requests to write; closed to end the input
	writerDone           chan struct{}
	inputEnded           time.Time

	arrived chan struct{} // there are new answers

	mu       sync.Mutex
	unsent   []byte
	lastID   int64 // of the newest request
	answers  []answer
	firstGot int // bytes in the first read of the output
}

// answer is the outcome of one request. One with a fault is the last.
type answer struct {
	result
	fault error
	at    time.Time
	// sharers counts this answer and the later ones that came in the same read.
	sharers int
}

func converse(l *launcher, firstID int64, banner func(strayLine) bool) (*conversation, error) {
	r, w, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	c := &conversation{
		outputs: l.Outputs, banner: banner, toWorker: w, workersEnd: r, lastID: firstID - 1,
		wake: make(chan struct{}, 1), writerDone: make(chan struct{}), arrived: make(chan struct{}, 1),
	}
	if c.process, err = l.startWorker(r, func(out io.Reader) { c.read(out, firstID) }); err != nil {
		closeAll(r, w)
		return nil, err
	}
	go c.write()
	return c, nil
}

func (l *launcher) startWorker(stdin *os.File, read func(io.Reader)) (*process, error) {
	var env []string
	for _, name := range l.envNames() {
		env = append(env, name+"="+l.Env[name])
	}
	return l.start(l.Command[1:], env, stdin, read)
}

func notify(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// ask queues the lines of the requests up to lastID, unless the input has ended.
func (c *conversation) ask(lines []byte, lastID int64) {
	if !c.inputEnded.IsZero() {
		return
	}
	c.mu.Lock()
	c.unsent, c.lastID = append(c.unsent, lines...), lastID
	c.mu.Unlock()
	notify(c.wake)
}

// endInput closes the worker's standard input after the requests queued so far.
func (c *conversation) endInput() {
	if c.inputEnded.IsZero() {
		c.inputEnded = time.Now()
		close(c.wake)
	}
}

func (c *conversation) write() {
	defer close(c.writerDone)
	defer closeAll(c.toWorker)
	var lines []byte
	for range c.wake {
		c.mu.Lock()
		lines, c.unsent = c.unsent, lines[:0]
		c.mu.Unlock()
		// In pieces that a pipe takes whole, so that written is never far behind.
		for piece := range slices.Chunk(lines, 4096) {
			n, err := c.toWorker.Write(piece)
			if c.written.Add(int64(n)); err != nil {
				return
			}
		}
	}
}

// hasRead reports whether the running worker has taken any of its input.
func (c *conversation) hasRead() bool {
	written := c.written.Load() // first: the pipe may fill in between
	return int64(unreadBytes(c.workersEnd)) < written
}

// end stops the process, and reports whether it ever read from its input.
func (c *conversation) end() (read bool) {
	c.finish()
	c.endInput()
	left, _ := io.Copy(io.Discard, c.workersEnd) // this also frees a blocked writer
	<-c.writerDone
	closeAll(c.workersEnd)
	return left < c.written.Load()
}

// take returns the answers that have come since the last call.
func (c *conversation) take(spare []answer) []answer {
	c.mu.Lock()
	defer c.mu.Unlock()
	spare, c.answers = c.answers, spare[:0]
	return spare
}

// read parses the output up to the first fault. As ids must match requests, a
// worker that floods its output cannot fill the memory.
func (c *conversation) read(out io.Reader, firstID int64) {
	buffer := make([]byte, 0, 64<<10)
	var batch []answer
	for id := firstID; ; {
		buffer = slices.Grow(buffer, 32<<10)
		searched := len(buffer)
		n, readErr := out.Read(buffer[searched:cap(buffer)])
		now := time.Now()
		buffer = buffer[:searched+n]
		if readErr != nil {
			buffer = append(buffer, '\n') // the last line needs no line end
		}
		c.mu.Lock()
		lastID := c.lastID
		if c.firstGot == 0 {
			c.firstGot = n
		}
		c.mu.Unlock()

		var fault error
		whole := 0
		if i := bytes.LastIndexByte(buffer[searched:], '\n'); i >= 0 {
			whole = searched + i + 1
		}
		batch = batch[:0]
		for line := range bytes.Lines(buffer[:whole]) {
			res, skip, err := c.parse(line, id, id == firstID)
			if skip {
				continue
			}
			if fault = err; fault == nil && id > lastID {
				fault = errors.New("answered a request that had not been made")
			}
			if fault != nil {
				break
			}
			batch = append(batch, answer{result: res, at: now})
			id++
		}
		if whole > 0 {
			buffer = buffer[:copy(buffer, buffer[whole:])]
		}
		switch {
		case fault != nil:
		case len(buffer) > maxLine+1:
			fault = errLongLine
		case readErr != nil:
			fault = errOutputEnded
		}
		c.deliver(batch, fault, now)
		if fault != nil {
			return
		}
	}
}

func (c *conversation) parse(line []byte, id int64, first bool) (res result, skip bool, err error) {
	if line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff"))); len(line) > maxLine {
		return res, false, errLongLine
	}
	if len(line) == 0 {
		return res, true, nil
	}
	if res, err = parseReply(line, id, c.outputs); err != nil && first {
		stray, ok := errors.AsType[strayLine](err)
		skip = ok && c.banner(stray)
	}
	return res, skip, err
}

func (c *conversation) deliver(batch []answer, fault error, now time.Time) {
	for i := range batch {
		batch[i].sharers = len(batch) - i
	}
	if fault != nil {
		batch = append(batch, answer{fault: fault, at: now})
	}
	if len(batch) > 0 {
		c.mu.Lock()
		c.answers = append(c.answers, batch...)
		c.mu.Unlock()
		notify(c.arrived)
	}
}
