package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// inShell prepares a script beside the simulated inputs, which $IN names.
func inShell(t *testing.T, script string) (*exec.Cmd, *bytes.Buffer) {
	cmd, printed := exec.CommandContext(t.Context(), "sh", "-c", script), new(bytes.Buffer)
	cmd.Dir, cmd.Env, cmd.Stderr = t.TempDir(), append(os.Environ(), "IN=-e x.tsv -l y.tsv -g z.gmt -o out"), printed
	if err := saveSimulated(cmd.Dir, smallSimulation()); err != nil {
		t.Fatal(err)
	}
	return cmd, printed
}

func TestLimitsOfDrawsAndFolders(t *testing.T) {
	const interrupted = "mkdir out; touch out/.pathway-journal; "
	for script, says := range map[string]string{
		"pathway enrich $IN --draws 10000001": "from 1 to 10000000",
		interrupted + "pathway enrich $IN":    "interrupted",
		interrupted + "pathway fit $IN":       "interrupted",
		interrupted + "pathway enrich $IN --draws 99 --force && test -e out/.pathway-journal && exit 2": "",
	} {
		if cmd, printed := inShell(t, script); exitCode(cmd.Run()) != 2 || !strings.Contains(printed.String(), says) {
			t.Errorf("%s: %v\n%s", script, cmd.ProcessState, printed)
		}
	}
}

func TestSignalsToTheWorker(t *testing.T) {
	// Under nohup the worker would inherit an ignored hangup. It does not inherit a handler.
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	defer signal.Stop(hangups)
	for _, c := range []struct {
		limit  string
		signal syscall.Signal
		says   string
	}{
		{"", syscall.SIGHUP, "ended by a signal"},
		{"ulimit -d 1073741824; ", syscall.SIGABRT, "crashed"}, // a limit alone does not explain it
	} {
		cmd, printed := inShell(t, c.limit+"exec pathway enrich $IN --draws 10000000")
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		// The worker makes the folder.
		for range 6000 {
			if _, err := os.Stat(filepath.Join(cmd.Dir, "out")); err == nil {
				break
			}
			time.Sleep(10 * time.Millisecond)
		}
		lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", cmd.Process.Pid))
		signalled := false
		for _, list := range lists {
			children, _ := os.ReadFile(list)
			if worker, err := strconv.Atoi(strings.TrimSpace(string(children))); err == nil {
				signalled = syscall.Kill(worker, c.signal) == nil
			}
		}
		if !signalled {
			t.Skip("the system does not list a process's children")
		}
		if exitCode(cmd.Wait()) != 1 || !strings.Contains(printed.String(), c.says) {
			t.Errorf("%v: %v\n%s", c.signal, cmd.ProcessState, printed)
		}
	}
}
