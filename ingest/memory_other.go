//go:build !linux

package ingest

func adviseHugePages([]byte) {}
