// Package qc checks a study's samples for what would make noise look like signal, or hide a
// signal: near copies, failed and outlying samples, a level or a batch that goes with the
// outcome, and genes that were chosen by it.
//
// [Check] changes and drops nothing. It returns cautions that name the samples and a remedy,
// with what a report needs to show the samples. The result does not depend on the number of
// threads.
//
// Most checks ask two things of a fault: that it is large, and that the other samples make
// it no accident. The first keeps large studies quiet, and the second small ones.
package qc
