package table

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"

	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/metadata"
	"github.com/apache/thrift/lib/go/thrift"
)

// The Parquet library allocates whatever sizes a file claims, and running out of
// memory is no panic that can be recovered. So the claims are checked first.

var errSizes = errors.New("its sizes do not add up")

func thriftReader(data []byte) (*thrift.TCompactProtocol, *bytes.Buffer) {
	buffer := bytes.NewBuffer(data)
	limit := &thrift.TConfiguration{MaxMessageSize: int32(min(len(data)+1, 1<<30))}
	return thrift.NewTCompactProtocolConf(&thrift.TMemoryBuffer{Buffer: buffer}, limit), buffer
}

// checkFooter makes sure that each list in the footer is as long as it says.
func checkFooter(data []byte) error {
	end := len(data) - 8
	if end < 4 || !bytes.HasSuffix(data, []byte("PAR1")) {
		return errors.New("its end is missing")
	}
	size := int64(binary.LittleEndian.Uint32(data[end:]))
	if size > int64(end) {
		return errSizes
	}
	p, _ := thriftReader(data[end-int(size) : end])
	return thrift.SkipDefaultDepth(context.Background(), p, thrift.STRUCT)
}

// The numbers of the fields of a page's header. The count of values is the first
// field of a nested header, whose number depends on the kind of page.
const (
	fieldUnpacked   = 2
	fieldPacked     = 3
	fieldChecksum   = 4
	fieldDataPage   = 5
	fieldDictionary = 7
	fieldDataPageV2 = 8
)

// checkPages walks the pages of a column chunk, and verifies any checksums.
func checkPages(data []byte, chunk *metadata.ColumnChunkMetaData) error {
	start, size := chunk.DataPageOffset(), chunk.TotalCompressedSize()
	if offset := chunk.DictionaryPageOffset(); chunk.HasDictionaryPage() && offset > 0 {
		start = min(start, offset)
	}
	if start < 0 || size < 0 || size > int64(len(data))-start {
		return errSizes
	}
	p, rest := thriftReader(data[start : start+size])
	for values := int64(0); values < chunk.NumValues(); {
		header, err := readIntegers(p, true)
		if err != nil {
			return err
		}
		packed, unpacked := header[fieldPacked], header[fieldUnpacked]
		if packed < 0 || packed > int64(rest.Len()) || unpacked > chunk.TotalUncompressedSize() || header[fieldDictionary] > 8*unpacked {
			return errSizes
		}
		page := rest.Next(int(packed))
		if sum, ok := header[fieldChecksum]; ok && uint32(sum) != crc32.ChecksumIEEE(page) {
			return errors.New("a checksum is wrong")
		}
		if _, v2 := header[fieldDataPageV2]; !v2 && chunk.Compression() == compress.Codecs.Snappy {
			if claimed, _ := binary.Uvarint(page); claimed != uint64(unpacked) {
				return errSizes
			}
		}
		values += header[fieldDataPage] + header[fieldDataPageV2]
	}
	return nil
}

// readIntegers returns the 32-bit fields of a struct. If nested is set, a struct
// within it counts as its own first field.
func readIntegers(p *thrift.TCompactProtocol, nested bool) (map[int16]int64, error) {
	ctx := context.Background()
	found := map[int16]int64{}
	_, err := p.ReadStructBegin(ctx)
	for err == nil {
		var kind thrift.TType
		var id int16
		switch _, kind, id, err = p.ReadFieldBegin(ctx); {
		case err != nil:
		case kind == thrift.STOP:
			return found, p.ReadStructEnd(ctx)
		case kind == thrift.I32:
			var v int32
			v, err = p.ReadI32(ctx)
			found[id] = int64(v)
		case kind == thrift.STRUCT && nested:
			var inner map[int16]int64
			inner, err = readIntegers(p, false)
			found[id] = inner[1]
		default:
			err = thrift.SkipDefaultDepth(ctx, p, kind)
		}
	}
	return nil, err
}
