package ingest

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// adviseHugePages is a hint, which the kernel is free to refuse.
func adviseHugePages(b []byte) {
	toPage := -uintptr(unsafe.Pointer(unsafe.SliceData(b))) % uintptr(os.Getpagesize())
	_ = unix.Madvise(b[toPage:], unix.MADV_HUGEPAGE)
}
