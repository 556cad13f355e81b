package main

import (
	"context"

	"github.com/spf13/cobra"

	"sbbsolve/internal/paper"
	"sbbsolve/internal/report/table"
)

type tablesCommand struct {
	study   *studyFlags
	ids     []string
	compare bool
}

func newTablesCommand() *cobra.Command {
	t := tablesCommand{ids: paper.IDs[:]}
	command := &cobra.Command{
		Use:   "tables",
		Short: "Measure the paper's Tables 2 to 8",
		Long: "Measure Tables 2 to 8 and section 5.4 of Cao, Song and Khan (2019), and print\n" +
			"each as it is done.\n" +
			"Tables 4, 6 and 8 have the default solver in BARON's place; the rest use\n" +
			"--preset paper.\n" +
			"All of them take minutes, or with --local ipopt, the paper's choice, hours. The\n" +
			"exit status is 3 if a gap stays open.",
		Example: "  sbbsolve tables --table 7 --runs 10 --compare\n  sbbsolve tables --lp builtin --format latex",
		Args:    cobra.NoArgs,
		RunE:    func(c *cobra.Command, _ []string) error { return t.run(c.Context()) },
	}
	command.Flags().Var(listValue(&t.ids, wordValue(new(string), paper.IDs[:])), "table", "the tables to measure, with commas; 5.4 is that section")
	completeWords(command, "table", paper.IDs[:])
	command.Flags().BoolVar(&t.compare, "compare", false, "print the published table after each")
	t.study = addStudyFlags(command, "feas-tol", "threads", "alpha", "range-reduction", "without")
	return command
}

func (t *tablesCommand) run(ctx context.Context) error {
	ctx, cancel := interruptible(ctx, 0)
	defer cancel()
	var experiments []paper.Experiment
	for _, id := range t.ids {
		experiments = append(experiments, paper.Find(id))
	}
	return t.study.conduct(paper.Searches(experiments, t.study.runs), func(study *paper.Study, out *table.Writer) error {
		for _, e := range experiments {
			if ctx.Err() != nil {
				return exitGapOpen
			}
			measured, err := study.Run(ctx, &e)
			if err == nil {
				err = out.Write(measured)
			}
			if err == nil && t.compare {
				err = out.Write(e.Published())
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}
