package main

import (
	"runtime/debug"
	"strings"
)

// release is set by the script that builds the archives.
var release string

// version is that of the release, or else what Go recorded of the module.
func version() string {
	v := release
	if info, ok := debug.ReadBuildInfo(); v == "" && ok && strings.HasPrefix(info.Main.Version, "v") {
		v = info.Main.Version
	}
	if v == "" {
		v = "0.3.0-dev"
	}
	return strings.TrimPrefix(v, "v")
}
