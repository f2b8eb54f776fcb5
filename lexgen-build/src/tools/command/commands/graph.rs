//! `lexgen graph`.

use lexgen_core::view::{self, Scope};
use lexgen_core::{Arms, ModeKind, Modes, Nfa, Positions, RuleId, RuleSet};

use crate::failure::Failure;
use crate::lookup;
use crate::subject::Subject;
use crate::terminal::Terminal;

const EXAMPLES: &str = "\
Examples:
  lexgen graph tokens.ron | dot -Tsvg > lexer.svg
  lexgen graph tokens.ron --rule Number --format mermaid
  lexgen graph '(a|b)*abb' --stage nfa | dot -Tpng > nfa.png";

/// A drawing of more nodes is slow to lay out and hard to read.
const LARGE: usize = 300;

/// Draw the syntax tree or an automaton, for Graphviz or Mermaid
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Graph {
    /// What to draw
    #[arg(long, default_value = "minimal")]
    stage: Stage,

    /// The language of the drawing
    #[arg(long, default_value = "dot")]
    format: Format,

    /// Draw only this mode
    #[arg(long, value_name = "NAME")]
    mode: Option<String>,

    /// Draw only the rules of this token, or the rule of this number, from 1
    #[arg(long = "rule", value_name = "NAME|N")]
    rules: Vec<String>,

    #[command(flatten)]
    subject: Subject,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Stage {
    Tree,
    Nfa,
    Dfa,
    Minimal,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Dot,
    Mermaid,
}

impl Graph {
    pub(crate) fn run(self, terminal: &Terminal) -> Result<(), Failure> {
        self.subject.with_rules(terminal, |rules| {
            let graph = self.draw(rules)?;
            let count = graph.node_count();
            if count > LARGE {
                terminal.note(&format!(
                    "the graph has {count} nodes; `--rule` or `--mode` draws a part"
                ));
            }
            match self.format {
                Format::Dot => write!(terminal, "{}", graph.to_dot()),
                Format::Mermaid => write!(terminal, "{}", graph.to_mermaid()),
            }
        })
    }

    fn draw(&self, rules: &RuleSet) -> Result<view::Graph, Failure> {
        let mode = self.mode.as_ref().map(|name| lookup::mode(rules, name)).transpose()?;
        let mut chosen = Vec::new();
        for name in &self.rules {
            chosen.extend(lookup::rules(rules, name)?);
        }
        let part = (!chosen.is_empty()).then(|| alone(rules, &chosen));
        let settings = &self.subject.settings;
        let arms = Arms::new(part.as_ref().unwrap_or(rules), &settings.limits())?;
        let scope = mode.map_or(Scope::All, Scope::Mode);
        let dfa = || settings.construction.unwrap_or_default().build(&arms);
        if !arms
            .ids()
            .any(|arm| mode.is_none_or(|mode| arms.rules().is_active(arms.rule(arm), mode)))
        {
            return Err(Failure::Usage(
                "there is nothing to draw: that choice leaves no rule with a pattern".to_owned(),
            ));
        }
        Ok(match self.stage {
            Stage::Tree => view::Graph::tree(&Positions::new(&arms)?, scope),
            Stage::Nfa => view::Graph::nfa(&Nfa::new(&arms)?, scope),
            Stage::Dfa => view::Graph::dfa(&dfa()?, scope),
            Stage::Minimal => view::Graph::dfa(&dfa()?.minimize(), scope),
        })
    }
}

/// The chosen rules by themselves. In the whole DFA, a name runs through every keyword's states.
fn alone(rules: &RuleSet, chosen: &[RuleId]) -> RuleSet {
    let mut part = RuleSet::new(rules.input());
    for (_, name) in rules.modes().skip(1) {
        part.add_mode(name, ModeKind::Exclusive);
    }
    rules.tokens().iter().for_each(|name| part.add_token(name));
    for id in (0..rules.rules().len()).map(RuleId::new).filter(|id| chosen.contains(id)) {
        let modes = rules.modes().map(|(mode, _)| mode).filter(|&mode| rules.is_active(id, mode));
        part.add(rules.rules()[id.index()].clone().with_modes(Modes::Only(modes.collect())));
    }
    part
}
