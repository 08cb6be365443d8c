package supervisor

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"testing"
	"time"
)

func recurse(depth int) int { return recurse(depth+1) + 1 } //nolint:staticcheck // meant to overflow

// programs are run under a supervisor, and return their exit codes.
var programs = map[string]func() int{
	"done":      func() int { return 0 },
	"bad input": func() int { return 2 },
	"doubtful":  func() int { return 3 },
	"panic":     func() int { panic("in main") },
	"goroutine": func() int { go panic("elsewhere"); time.Sleep(time.Minute); return 0 },
	"overflow":  func() int { debug.SetMaxStack(1 << 16); return recurse(0) },
	"fatal":     func() int { new(sync.Mutex).Unlock(); return 0 },
	"greedy": func() int {
		fmt.Fprintln(os.Stderr, "warning: first")
		runtime.KeepAlive(make([]byte, 8<<30))
		return 0
	},
	"slow": func() int { fmt.Println("started"); time.Sleep(time.Minute); fmt.Println("survived"); return 0 },
}

func TestMain(m *testing.M) {
	if program := programs[os.Args[len(os.Args)-1]]; program != nil {
		exit := Split(func(err error) int { fmt.Println("reported:", err); return 1 })
		exit(program())
	}
	m.Run()
}

func TestOnlyCrashesAreReported(t *testing.T) {
	for _, c := range []struct {
		program, trace string
		code           int
	}{
		{"done", "", 0},
		{"bad input", "", 2},
		{"doubtful", "", 3},
		{"panic", "panic: in main", 1},
		{"goroutine", "panic: elsewhere", 1},
		{"overflow", "fatal error: stack overflow", 1},
		{"fatal", "fatal error: sync", 1},
	} {
		cmd := exec.CommandContext(t.Context(), os.Args[0], c.program)
		printed, _ := cmd.CombinedOutput()
		reported := strings.HasSuffix(string(printed), "reported: crashed\n")
		if cmd.ProcessState.ExitCode() != c.code || !strings.Contains(string(printed), c.trace) || reported != (c.trace != "") {
			t.Errorf("%s: %v, want code %d\n%s", c.program, cmd.ProcessState, c.code, printed)
		}
	}
}

func TestOnlyRefusedMemoryLosesItsTrace(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux's limits are read")
	}
	limited := func(program string) string {
		printed, _ := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -d 2097152; exec "$0" "$1"`, os.Args[0], program).CombinedOutput()
		return string(printed)
	}
	if got := limited("greedy"); got != "warning: first\nreported: memory ran out under the limit of 2,048 MB (ulimit -d); allow more\n" {
		t.Errorf("out of memory: %s", got)
	}
	if got := limited("panic"); !strings.HasPrefix(got, "panic: in main") || !strings.HasSuffix(got, "reported: crashed\n") {
		t.Errorf("a panic: %s", got)
	}
}

func TestWorkerEndsWithItsSupervisor(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), os.Args[0], "slow")
	pipe, err := cmd.StdoutPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("cannot start", err)
	}
	defer cmd.Wait() //nolint:errcheck // it is killed
	printed := bufio.NewReader(pipe)
	if _, err := printed.ReadString('\n'); err != nil || cmd.Process.Kill() != nil {
		t.Fatal("cannot kill it", err)
	}
	// The pipe ends when the worker does.
	if rest, _ := io.ReadAll(printed); len(rest) > 0 {
		t.Errorf("the worker went on: %s", rest)
	}
}
