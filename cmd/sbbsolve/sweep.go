package main

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"sbbsolve/internal/modelfile"
	"sbbsolve/internal/paper"
	"sbbsolve/internal/report/table"
)

type sweepCommand struct {
	study        *studyFlags
	points       []int
	najmanMitsos []bool
	relaxations  []string
}

func newSweepCommand() *cobra.Command {
	s := sweepCommand{points: []int{1, 2, 4, 8}, najmanMitsos: []bool{true, false}, relaxations: []string{"mccormick"}}
	command := &cobra.Command{
		Use:   "sweep FILE",
		Short: "Run the paper's experiment on any model",
		Long: "Solve a model by the paper's method in every combination of the three lists, and\n" +
			"print the paper's statistics. Ctrl-C prints the rows so far. The exit status is\n" +
			"3 if a gap stays open.",
		Example:           "  sbbsolve sweep process.gms --points 1,4,16 --relaxation mccormick,alphabb",
		Args:              oneModel,
		ValidArgsFunction: completeFiles("gms", "nl"),
		RunE:              func(c *cobra.Command, args []string) error { return s.run(c.Context(), args[0]) },
	}
	truth := parsedValue[bool]{format: strconv.FormatBool, parse: func(text string) (bool, error) {
		return text == "true", checkWord(text, []string{"true", "false"})
	}}
	command.Flags().Var(listValue(&s.points, countValue(new(int), mostPoints)), "points", "numbers of linearization points, with commas")
	command.Flags().Var(listValue(&s.najmanMitsos, truth), "najman-mitsos", "true, false or both, with a comma")
	addRelaxationsFlag(command, &s.relaxations)
	s.study = addStudyFlags(command)
	return command
}

func (s *sweepCommand) run(ctx context.Context, path string) error {
	ctx, cancel := interruptible(ctx, 0)
	defer cancel()
	file, err := modelfile.Read(ctx, path)
	if err != nil {
		return err
	}
	grid := paper.Grid(s.relaxations, s.points, s.najmanMitsos)
	return s.study.conduct(len(grid)*s.study.runs, func(study *paper.Study, out *table.Writer) error {
		measured, err := study.Sweep(ctx, modelfile.Instance(path), file.Model, grid)
		if err != nil {
			return err
		}
		return out.Write(measured)
	})
}
