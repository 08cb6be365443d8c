//go:build unix

package main

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

const longRun = "run " + simulatedInputs + "--folds 3 --permutations 150 --max-genes 3 --threads 1 "

// signalled starts a run, and signals it once its journal has gained the given lines.
func (w workspace) signalled(signal os.Signal, lines int, line string) (code int, printed string) {
	w.Helper()
	length := func() int {
		journal, _ := os.ReadFile(w.path("out/.pathway-journal")) // absent at first
		return bytes.Count(journal, []byte("\n"))
	}
	lines += length()
	var output bytes.Buffer
	cmd := w.command(line + " -o out")
	cmd.Stdout, cmd.Stderr = &output, &output
	if err := cmd.Start(); err != nil {
		w.Fatal(err)
	}
	ended := make(chan error)
	go func() { ended <- cmd.Wait() }()
	for {
		select {
		case err := <-ended:
			w.Fatalf("the run ended before its signal: %v\n%s", err, &output)
		case <-time.After(time.Millisecond):
		}
		if length() >= lines {
			break
		}
	}
	if err := cmd.Process.Signal(signal); err != nil {
		w.Fatal(err)
	}
	return exitCode(<-ended), output.String()
}

func TestInterruptKillAndResume(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, longRun+"-o whole")
	for _, signal := range []os.Signal{syscall.SIGINT, syscall.SIGTERM} {
		code, printed := w.signalled(signal, 10, longRun+"--resume")
		if w.expectText(printed, "interrupted", "--resume"); code != exitInterrupted {
			t.Errorf("%v: exit code %d", signal, code)
		}
	}
	w.signalled(syscall.SIGKILL, 10, longRun+"--resume")
	if names := slices.Sorted(maps.Keys(w.contents("out"))); !slices.Equal(names, []string{".pathway-journal", ".pathway-lock"}) {
		t.Errorf("an unfinished run left %v", names)
	}
	w.write("out/.pathway-journal", w.read("out/.pathway-journal")+`{"format_version":1,"sha`) // as if torn

	w.expectText(w.exits(2, longRun+"-o out"), "--resume", "--force")
	w.expectText(w.exits(2, longRun+"--resume --seed 2 -o out"), "other settings (--seed 1, not 2)")
	w.write("out/genes.tsv", "the user's own")
	w.expectText(w.exits(2, longRun+"--resume -o out"), "genes.tsv", "--force") // resuming gives no leave to replace
	if err := os.Remove(w.path("out/genes.tsv")); err != nil {
		t.Fatal(err)
	}
	var kept int
	printed := w.exits(0, longRun+"--resume --threads 2 -o out")
	if _, err := fmt.Sscanf(printed, "Resuming after %d", &kept); err != nil || kept < 29 {
		t.Errorf("resumed after %d units: %v\n%s", kept, err, printed)
	}
	w.expectSameResults("whole", "out")
}

func TestInterruptWhileAPipeIsSilent(t *testing.T) {
	w := newWorkspace(t)
	cmd := w.command("run -e - -l y.tsv -g z.gmt -o out")
	pipe, err := cmd.StdinPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("cannot start", err)
	}
	// A write larger than the pipe's buffer returns once the program is reading.
	if _, err := pipe.Write([]byte(w.read("x.tsv") + strings.Repeat("\n", 1<<20))); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Process.Signal(syscall.SIGINT); err != nil {
		t.Fatal(err)
	}
	if code := exitCode(cmd.Wait()); code != exitInterrupted {
		t.Errorf("exit code %d", code)
	}
}

func TestSecondRunInAFolderIsRefused(t *testing.T) {
	w := newWorkspace(t)
	first := w.command("enrich -e - -l y.tsv -g z.gmt --positive case -o out")
	pipe, err := first.StdinPipe()
	if err != nil || first.Start() != nil {
		t.Fatal("cannot start", err)
	}
	// The first run is now reading, and goes on until the pipe is closed.
	if _, err := pipe.Write([]byte(w.read("x.tsv") + strings.Repeat("\n", 1<<20))); err != nil {
		t.Fatal(err)
	}
	w.expectText(w.exits(2, "run "+simulatedInputs+"--force --resume -o out"), "another run is working")
	if err := errors.Join(pipe.Close(), first.Wait()); err != nil {
		t.Fatal(err)
	}
	if _, left := w.contents("out")[".pathway-lock"]; left || len(w.column("out/enrichment.tsv", "q")) == 0 {
		t.Error("the first run did not end cleanly")
	}
}

// A limit on the size of files makes writes fail as they do on a full disk.
func TestFailingWriteLosesNothing(t *testing.T) {
	w := newWorkspace(t)
	limited := func(blocks int, line string) {
		t.Helper()
		cmd := exec.Command("sh", "-c", fmt.Sprintf("trap '' XFSZ; ulimit -f %d; exec pathway %s", blocks, line))
		cmd.Dir = w.dir
		printed, err := cmd.CombinedOutput()
		if w.expectText(string(printed), "free space"); exitCode(err) != exitFailed {
			t.Fatalf("%v\n%s", err, printed)
		}
	}
	w.exits(0, "fit "+simulatedInputs+"--mu 0.1 -o out")
	before := w.contents("out")
	limited(0, "fit -e absent.tsv -l y.tsv -g z.gmt --force -o out") // found before the inputs are read
	limited(16, "fit "+simulatedInputs+"--force -o out")             // path.tsv fits, and coefficients.tsv does not
	if !maps.Equal(before, w.contents("out")) {
		t.Error("the earlier results changed")
	}

	limited(200, longRun+"--force -o out") // the journal fills
	if w.read("out/path.tsv") != before["path.tsv"] {
		t.Error("the earlier results changed")
	}
	w.expectText(w.exits(0, longRun+"--resume -o out"), "Resuming")
}

// As in "pathway run | head", printing the summary ends the process.
func TestClosedPipeLeavesAFinishedFolder(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, "run "+simulatedInputs+"-o whole")
	reader, writer, err := os.Pipe()
	if err != nil || reader.Close() != nil {
		t.Fatal("no pipe", err)
	}
	defer writer.Close() //nolint:errcheck // nothing reads it
	cmd := w.command("run " + simulatedInputs + "-o out")
	cmd.Stdout = writer
	t.Log(cmd.Run())
	w.expectSameResults("whole", "out")
}
