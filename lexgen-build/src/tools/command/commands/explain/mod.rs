//! `lexgen explain`.

mod moves;
mod notation;
mod tables;
mod working;

use clap::ValueEnum;
use lexgen_core::view::Counts;
use lexgen_core::{Arms, Captures, Construction, Layout, Nfa, Rule, RuleId};

use crate::failure::Failure;
use crate::lookup::rule_name;
use crate::options::{LAYOUTS, name_of};
use crate::subject::Subject;
use crate::terminal::{HEADING, Terminal, escape};

const EXAMPLES: &str = "\
Examples:
  lexgen explain tokens.ron
  lexgen explain '(a|b)*abb' --show followpos,rounds
  lexgen explain tokens.ron --show arrays | less -S";

/// Count a spec's states and bytes, and show the working
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Explain {
    /// Show these parts of the working
    #[arg(long, value_name = "PART,..", value_delimiter = ',')]
    show: Vec<Part>,

    #[command(flatten)]
    subject: Subject,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// Positions, followpos, and the DFA of their sets
    Followpos,
    /// Thompson's NFA and the subset table
    Subsets,
    /// The DFA whose states are derivatives
    Derivatives,
    /// The rounds of partition refinement
    Rounds,
    /// The minimal DFA
    Minimal,
    /// Default, base, next and check, or the arrays of --layout
    Arrays,
    /// All of these
    All,
}

/// The printing of one rule set's explanation.
struct Explainer<'a> {
    terminal: &'a Terminal,
    arms: Arms,
    construction: Construction,
}

impl Explain {
    pub(crate) fn run(self, terminal: &Terminal) -> Result<(), Failure> {
        let settings = &self.subject.settings;
        let is_shown = |part: &&Part| self.show.contains(part) || self.show.contains(&Part::All);
        self.subject.with_rules(terminal, |rules| {
            let arms = Arms::new(rules, &settings.limits())?;
            let explainer = Explainer {
                terminal,
                arms,
                construction: settings.construction.unwrap_or_default(),
            };
            explainer.counts()?;
            explainer.captures(&Captures::new(rules, &settings.limits())?)?;
            Part::value_variants().iter().filter(is_shown).try_for_each(|part| match part {
                Part::Followpos => explainer.followpos(),
                Part::Subsets => explainer.subsets(),
                Part::Derivatives => explainer.derivatives(),
                Part::Rounds => explainer.rounds(),
                Part::Minimal => explainer.minimal(),
                Part::Arrays => explainer.arrays(settings.layout.unwrap_or(Layout::FourArray)),
                Part::All => Ok(()),
            })
        })
    }
}

impl Explainer<'_> {
    fn counts(&self) -> Result<(), Failure> {
        let counts = Counts::new(&self.arms, self.construction)?;
        let mut stages = vec![("rules", self.arms.rules().rules().len())];
        stages.extend(Nfa::new(&self.arms).ok().map(|nfa| ("NFA states", nfa.states().len())));
        match self.construction {
            Construction::McNaughtonYamada => stages.push(("positions", counts.items)),
            Construction::Derivatives => stages.push(("terms", counts.items)),
            _ => {}
        }
        stages.extend([
            ("DFA states", counts.states),
            ("minimal DFA states", counts.minimal_states),
            ("byte classes", counts.classes),
        ]);
        let row = |&(name, count): &(&str, usize)| vec![name.to_owned(), count.to_string()];
        self.terminal.table(&["stage", "count"], stages.iter().map(row))?;
        writeln!(self.terminal)?;
        let sizes = counts.table_sizes.iter();
        self.terminal.table(
            &["layout", "bytes"],
            sizes.map(|&(layout, size)| row(&(name_of(LAYOUTS, layout), size))),
        )
    }

    /// The rules with `captures`, whose tables come on top of any layout's.
    fn captures(&self, captures: &Captures) -> Result<(), Failure> {
        let row = |(index, rule): (usize, &Rule)| {
            let id = RuleId::new(index);
            let names = Vec::from_iter(captures.groups(id).iter().map(|group| group.name()));
            let (name, size) = (rule_name(rule.outcome()), captures.image(id)?.len());
            Some(vec![name.to_owned(), size.to_string(), escape::message(&names.join(", "))])
        };
        let rows = Vec::from_iter(self.arms.rules().rules().iter().enumerate().filter_map(row));
        if rows.is_empty() {
            return Ok(());
        }
        writeln!(self.terminal)?;
        self.terminal.table(&["captures", "bytes", "groups"], rows.into_iter())
    }

    fn title(&self, title: &str) -> Result<(), Failure> {
        let style = self.terminal.style(HEADING.underline());
        writeln!(self.terminal, "\n{style}{title}{style:#}")
    }
}
