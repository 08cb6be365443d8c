//go:build !unix

package main

import "time"

var started = time.Now()

func now() float64 { return time.Since(started).Seconds() }
