// Package supervisor tells a crash from the program's own exit code 2.
//
// Go ends a process with 2 on a panic in any goroutine, a library's too, and on fatal
// errors that nothing can recover, such as a stack overflow. Only another process can
// turn that into something else. So the program starts itself again as a worker, with
// the same arguments and files, and the first process waits for it.
package supervisor

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"strconv"
	"sync/atomic"
	"syscall"
	"time"
)

const (
	// variable gives a worker the id of its supervisor.
	variable = "PATHWAY_SUPERVISOR"

	crashCode = 2
	// standIn is how a worker says that it means crashCode.
	standIn = 102
	// brokenPipeCode is what a shell reports for a death by SIGPIPE.
	brokenPipeCode = 141

	patience = 2 * time.Second
)

// Interrupts are the signals that ask a worker to stop. It may get one twice: from the
// terminal, and from its supervisor.
var Interrupts = []os.Signal{os.Interrupt, syscall.SIGTERM}

// ErrCrashed means that the worker has printed a panic or a fatal error.
var ErrCrashed = errors.New("crashed")

// Split returns in the process that is to do the work, with the function by which that
// must exit. The other process exits with the worker's code, or with that of report if
// the worker had no say. If no worker can be started, the caller does the work itself.
func Split(report func(error) int) (exit func(code int)) {
	if supervisor, err := strconv.Atoi(os.Getenv(variable)); err == nil {
		go follow(supervisor)
		return func(code int) {
			if code == crashCode {
				code = standIn
			}
			os.Exit(code)
		}
	}
	traces := newTraces()
	if traces.ulimit != "" {
		shareOneArena()
	}
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, Interrupts...)
	worker, err := start(traces)
	if err != nil {
		signal.Stop(signals)
		return os.Exit
	}
	var interrupted atomic.Bool
	go func() {
		first := <-signals
		interrupted.Store(true)
		_ = worker.Process.Signal(first) // Windows cannot, but there the console tells both
		// GNU timeout signals both the process and its group, so a second signal may be the
		// same request. The worker gets the time to say what it has kept.
		time.Sleep(patience)
		<-signals
		_ = worker.Process.Kill() // fails if it has ended
	}()
	waited := worker.Wait()
	code, err := outcome(waited, interrupted.Load())
	if err = traces.explain(err); err != nil {
		code = report(err)
	}
	os.Exit(code)
	return nil
}

// shareOneArena starts this process again with a setting of glibc. In a build with cgo, that reserves
// 64 MB of addresses for each thread, and under ulimit -v the next thread may then have no stack.
func shareOneArena() {
	const setting = "MALLOC_ARENA_MAX"
	if path, err := os.Executable(); err == nil && os.Getenv(setting) == "" {
		_ = syscall.Exec(path, os.Args, append([]string{setting + "=1"}, os.Environ()...)) // if it fails, go on without
	}
}

func start(traces *traces) (*exec.Cmd, error) {
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	worker := &exec.Cmd{
		Path: path, Args: os.Args, Env: append(os.Environ(), variable+"="+strconv.Itoa(os.Getpid())),
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr,
	}
	traces.intercept(worker)
	return worker, worker.Start()
}

// outcome turns the result of waiting for a worker into the code that it meant, or the
// reason why it gave none.
func outcome(waited error, interrupted bool) (int, error) {
	exit, ok := errors.AsType[*exec.ExitError](waited)
	if !ok {
		return 0, waited
	}
	switch status, _ := exit.Sys().(syscall.WaitStatus); {
	case exit.ExitCode() == standIn:
		return crashCode, nil
	case exit.ExitCode() == crashCode:
		return 0, ErrCrashed
	case !status.Signaled():
		return exit.ExitCode(), nil
	case interrupted:
		return 0, context.Canceled
	case status.Signal() == syscall.SIGPIPE:
		return brokenPipeCode, nil
	case status.Signal() == syscall.SIGKILL:
		return 0, errors.New("the work was killed, as the system does when memory runs out; allow more, or lower --max-memory")
	}
	// Wrapped, its ExitCode method would make it pass for an error of usage.
	return 0, errors.New("the work was ended by a " + exit.Error())
}

// follow ends a worker whose supervisor was killed. A pipe between the two would tell
// sooner, but would take the number of a file that the user may have passed as /dev/fd/3.
func follow(supervisor int) {
	if runtime.GOOS != "windows" {
		for os.Getppid() == supervisor {
			time.Sleep(50 * time.Millisecond)
		}
	} else if p, err := os.FindProcess(supervisor); err == nil {
		_, _ = p.Wait() // how it ended does not matter
	}
	os.Exit(1)
}
