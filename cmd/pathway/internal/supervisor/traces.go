package supervisor

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"

	"golang.org/x/term"

	"github.com/ladmpsap/pathway/internal/memory"
	"github.com/ladmpsap/pathway/internal/text"
)

// terminalVariable tells a worker that the pipe of its standard error leads to a terminal.
const terminalVariable = "PATHWAY_SUPERVISOR_TERMINAL"

var (
	traceStart = regexp.MustCompile(`(?m)^(fatal error|panic|runtime(/cgo)?): `)
	refusal    = regexp.MustCompile(`(?m)^(fatal error|runtime(/cgo)?): .*(out of memory|cannot allocate|failed to (reserve|create new OS thread)|pthread_create failed)`)
)

// OnTerminal reports whether what is written to standard error reaches a terminal.
func OnTerminal() bool {
	return term.IsTerminal(int(os.Stderr.Fd())) || os.Getenv(terminalVariable) != ""
}

// traces holds back what Go prints as it ends a worker under a ulimit. When memory is refused,
// that is hundreds of lines of stacks, which look like a crash and which no setting turns off.
type traces struct {
	ulimit string // empty if there is none
	limit  int64
	held   []byte
}

func newTraces() *traces {
	ulimit, limit, _ := memory.Ulimit()
	return &traces{ulimit: ulimit, limit: limit}
}

func (t *traces) intercept(worker *exec.Cmd) {
	if t.ulimit == "" {
		return
	}
	if worker.Stderr = t; OnTerminal() {
		worker.Env = append(worker.Env, terminalVariable+"=1")
	}
}

// Write passes on at once whatever comes before a trace.
func (t *traces) Write(p []byte) (int, error) {
	start := len(p)
	if t.held != nil {
		start = 0
	} else if at := traceStart.FindIndex(p); at != nil {
		start = at[0]
	}
	t.held = append(t.held, p[start:]...)
	_, err := os.Stderr.Write(p[:start])
	return len(p), err
}

// explain replaces a crash that memory caused. Otherwise it prints what was held.
func (t *traces) explain(err error) error {
	if errors.Is(err, ErrCrashed) && refusal.Match(t.held) {
		return fmt.Errorf("memory ran out under the limit of %s MB (%s); allow more", text.Int(int(t.limit>>20)), t.ulimit)
	}
	if t.held != nil {
		_, _ = os.Stderr.Write(t.held) // there is nowhere else to say so
	}
	return err
}
