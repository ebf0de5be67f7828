// Package journal is an append-only file of records that survives a crash at any
// moment: a torn last record is simply not there.
package journal

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"hash/crc32"
	"io"
	"os"
)

// A record is its length, its checksum, and then that many bytes: a tag and a gob.
const head = 12

// Journal is an open file of records.
type Journal struct {
	file *os.File
	end  int64 // of the last whole record
}

// Open opens or creates the journal at path. Call Replay or Clear before Append.
func Open(path string) (*Journal, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	return &Journal{file: file}, err
}

// Replay visits the whole records in order. decode reads the record into a pointer.
func (j *Journal) Replay(visit func(tag byte, decode func(any) error) error) error {
	info, err := j.file.Stat()
	if err != nil {
		return err
	}
	in := bufio.NewReader(io.NewSectionReader(j.file, 0, info.Size()))
	var header [head]byte
	for j.end = 0; info.Size()-j.end > head; {
		if _, err := io.ReadFull(in, header[:]); err != nil {
			return err
		}
		size := binary.LittleEndian.Uint64(header[:])
		if size == 0 || size > uint64(info.Size()-j.end-head) {
			break
		}
		body := make([]byte, size)
		if _, err := io.ReadFull(in, body); err != nil {
			return err
		}
		if crc32.ChecksumIEEE(body) != binary.LittleEndian.Uint32(header[8:]) {
			break
		}
		if err := visit(body[0], gob.NewDecoder(bytes.NewReader(body[1:])).Decode); err != nil {
			return err
		}
		j.end += head + int64(size)
	}
	return j.file.Truncate(j.end)
}

// Clear drops every record.
func (j *Journal) Clear() error {
	j.end = 0
	return j.file.Truncate(0)
}

// Append adds a record. After a failure the journal is as it was before.
func (j *Journal) Append(tag byte, record any) error {
	buf := bytes.NewBuffer(append(make([]byte, head), tag))
	if err := gob.NewEncoder(buf).Encode(record); err != nil {
		return err
	}
	data := buf.Bytes()
	binary.LittleEndian.PutUint64(data, uint64(len(data)-head))
	binary.LittleEndian.PutUint32(data[8:], crc32.ChecksumIEEE(data[head:]))
	if _, err := j.file.WriteAt(data, j.end); err != nil {
		return errors.Join(err, j.file.Truncate(j.end))
	}
	j.end += int64(len(data))
	return nil
}

// Sync makes the records last through a loss of power.
func (j *Journal) Sync() error { return j.file.Sync() }

// Close closes the file.
func (j *Journal) Close() error { return j.file.Close() }
