//! `susygraph audit`

use super::arguments::{self, Notation};
use super::json::Json;
use super::session::{Outcome, warn};
use super::style::Style;
use crate::audit::{Audit, Finding, Verdict};
use crate::files::Prelude;
use crate::files::{Input, Manuscript, Source};
use crate::message::Message;
use crate::words::{abridged, latex};
use std::io::{self, Write};
use susygraph_engine::{Budget, Document, Place};

pub fn run(arguments: &arguments::Audit, prelude: &Prelude, budget: &Budget, out: &mut dyn Write) -> Outcome {
    let input = Input::read(&arguments.input, budget.limits())?;
    let Source::Latex(manuscript) = &input.source else {
        return Err(Message::input("only LaTeX is audited", "use check on a sheet").in_file(&input.name).into());
    };
    let document = Document::with_macros_of(&prelude.macros, &manuscript.text, budget.limits())
        .map_err(|error| manuscript.message(error))?;
    let audit = Audit::of(&document, prelude.calculator.clone(), budget);

    for warning in &audit.warnings {
        warn(&manuscript.warning(warning.clone()));
    }
    let report = Report { manuscript, style: Style { notation: arguments.format, explicit: false } };
    if arguments.format == Notation::Json {
        report.style.finish(audit.findings.iter().map(|finding| report.json(finding)).collect(), out)?;
        report.omissions(&audit, &document, &mut io::stderr())?;
    } else {
        for finding in &audit.findings {
            report.finding(finding, arguments.all, out)?;
        }
        report.summary(&audit, arguments.all, out)?;
        report.omissions(&audit, &document, out)?;
    }
    Ok(!audit.findings.iter().any(|finding| matches!(finding.verdict, Verdict::False { .. })))
}

fn word(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::True => "true",
        Verdict::False { .. } => "false",
        Verdict::Definition => "definition",
        Verdict::Unread(_) => "unread",
    }
}

struct Report<'a> {
    manuscript: &'a Manuscript,
    style: Style,
}

impl Report<'_> {
    /// What follows the verdict, a line for each part.
    fn reasons(&self, verdict: &Verdict) -> Vec<String> {
        match verdict {
            Verdict::True | Verdict::Definition => Vec::new(),
            Verdict::Unread(error) => vec![error.to_string()],
            Verdict::False { difference, hints } => {
                let difference = abridged(&self.style.convert(latex(difference, false).replace("\n  ", " ")), 600);
                let hints = hints.iter().map(|hint| self.style.convert(hint.replace('$', "")));
                std::iter::once(format!("left minus right is {difference}")).chain(hints).collect()
            }
        }
    }

    fn json(&self, finding: &Finding) -> Json {
        let mut object =
            Json::object().with("line", self.manuscript.line(finding.place)).with("verdict", word(&finding.verdict));
        let reasons = self.reasons(&finding.verdict);
        if !reasons.is_empty() {
            object = object.with("reason", reasons.join("; "));
        }
        match &finding.verdict {
            Verdict::False { hints, .. } => object = object.with("hints", hints.clone()),
            Verdict::Unread(error) => object = object.with("declaration", error.declaration.clone()),
            Verdict::True | Verdict::Definition => {}
        }
        let object = object.with("file", self.manuscript.locate(finding.place).0).with("label", finding.label.clone());
        object.with("formula", finding.latex.as_str())
    }

    fn finding(&self, finding: &Finding, shows_all: bool, out: &mut dyn Write) -> io::Result<()> {
        if !shows_all && !matches!(finding.verdict, Verdict::False { .. }) {
            return Ok(());
        }
        let label = finding.label.as_ref().map(|label| format!(" ({label})")).unwrap_or_default();
        writeln!(out, "{}{label}: {}", self.position(finding.place), word(&finding.verdict))?;
        writeln!(out, "  {}", abridged(&finding.latex, 600))?;
        for reason in self.reasons(&finding.verdict) {
            writeln!(out, "  {reason}")?;
        }
        writeln!(out)
    }

    fn position(&self, place: Place) -> String {
        format!("{}:{}", self.manuscript.locate(place).0, self.manuscript.line(place))
    }

    fn summary(&self, audit: &Audit, shows_all: bool, out: &mut dyn Write) -> io::Result<()> {
        let count = |wanted| audit.findings.iter().filter(|finding| word(&finding.verdict) == wanted).count();
        let [right, wrong, defining, unread] = ["true", "false", "definition", "unread"].map(count);
        writeln!(out, "{right} true, {wrong} false, {defining} defining, {unread} unread.")?;
        if unread > 0 && !shows_all {
            writeln!(out, "--all says why each unread one is.")?;
        }

        // The declarations that were asked for most often.
        let mut wanted: Vec<(&str, usize)> = Vec::new();
        for finding in &audit.findings {
            let Verdict::Unread(error) = &finding.verdict else { continue };
            let Some(declaration) = &error.declaration else { continue };
            match wanted.iter_mut().find(|(known, _)| known == declaration) {
                Some((_, count)) => *count += 1,
                None => wanted.push((declaration, 1)),
            }
        }
        wanted.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        if !wanted.is_empty() {
            writeln!(out, "These lines in a --preamble may let more be read:")?;
        }
        wanted.iter().take(6).try_for_each(|(declaration, count)| writeln!(out, "  {declaration}    % for {count}"))
    }

    /// All mathematics that has no verdict.
    fn omissions(&self, audit: &Audit, document: &Document, out: &mut dyn Write) -> io::Result<()> {
        let kinds = [
            ("displayed formulas that state no relation", &audit.bare),
            ("relations in the text or in unknown environments", &document.skipped),
        ];
        for (what, places) in kinds.into_iter().filter(|(_, places)| !places.is_empty()) {
            writeln!(out, "Not checked: {what} ({}), the first at {}.", places.len(), self.position(places[0]))?;
        }
        for (name, place) in &self.manuscript.missing {
            writeln!(out, "Not checked: the file {name}, which {} reads, is not there.", self.position(*place))?;
        }
        Ok(())
    }
}
