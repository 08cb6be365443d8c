package main

import (
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"strconv"
	"strings"
)

//go:embed peer.py
var peerScript string

// peer returns the seconds in which the problem's peer reaches the target, which
// is an objective or a status. If it does not, the result is NaN.
func peer(ctx context.Context, folder, problem, target string, accuracy float64) float64 {
	cmd := exec.CommandContext(ctx, cmp.Or(os.Getenv("PYTHON"), "python3"), "-c", peerScript, folder, problem, target, fmt.Sprint(accuracy))
	cmd.Env = append(os.Environ(), "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1")
	printed, err := cmd.CombinedOutput()
	lines := strings.Split(strings.TrimSpace(string(printed)), "\n")
	last := lines[len(lines)-1]
	seconds, unread := strconv.ParseFloat(last, 64)
	if err != nil || unread != nil {
		log.Printf("the peer of %s is left out: %v: %s", problem, cmp.Or(err, unread), last)
		return math.NaN()
	}
	return seconds
}
