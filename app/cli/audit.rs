//! `susygraph audit`

use super::arguments::{self, AuditFormat, Notation};
use super::json::{Listing, Object};
use super::session::{Outcome, read_manuscript, warn};
use super::style::Style;
use crate::files::{Input, Prelude, Reading, Source, Sources};
use crate::findings::{conventions_taken, kind, omissions, reasons, tally, title, verdict};
use crate::message::Message;
use crate::words::abridged;
use std::io::{self, Write};
use susygraph_engine::{Audit, Budget, Document, Finding, Judgement};

pub fn run(arguments: &arguments::Audit, prelude: &Prelude, budget: &Budget, out: &mut dyn Write) -> Outcome {
    let input = Input::read(&arguments.input, budget.limits())?;
    let Source::Latex(manuscript) = &input.source else {
        return Err(Message::input("only LaTeX is audited", "use check on a sheet").in_file(&input.name).into());
    };
    let Reading { document, sources, .. } = read_manuscript(manuscript, prelude, budget)?;
    let audit = if arguments.strict {
        Audit::strict(&document, &prelude.calculator, budget)
    } else {
        prelude.audit(&document, budget)
    };
    for warning in &audit.warnings {
        warn(&sources.warning(warning.clone()));
    }

    let notation = match arguments.format {
        AuditFormat::Latex | AuditFormat::Lines => Notation::Latex,
        AuditFormat::Text => Notation::Text,
        AuditFormat::Json => Notation::Json,
    };
    let report = Report { audit: &audit, sources: &sources, style: Style { notation, explicit: false }, arguments };
    let shown = audit.findings.iter().filter(|finding| arguments.all || finding.is_alarm());
    match arguments.format {
        _ if arguments.print_preamble => {
            let conventions =
                audit.choices.as_ref().map_or(*prelude.calculator.scope().conventions(), |choices| choices.conventions);
            report.conventions("% ", out)?;
            writeln!(out, "{}", conventions.text())?;
            return Ok(true);
        }
        AuditFormat::Json => {
            Listing::write_all(audit.findings.iter().map(|finding| report.json(finding)), out)?;
            report.conventions("", &mut io::stderr())?;
            report.omissions(&document, &mut io::stderr())?;
        }
        AuditFormat::Lines => {
            shown.into_iter().try_for_each(|finding| report.line(finding, out))?;
            report.summary(&mut io::stderr())?;
            report.omissions(&document, &mut io::stderr())?;
        }
        AuditFormat::Latex | AuditFormat::Text => {
            shown.into_iter().try_for_each(|finding| report.paragraph(finding, out))?;
            report.summary(out)?;
            report.omissions(&document, out)?;
        }
    }
    Ok(!audit.findings.iter().any(Finding::is_alarm))
}

struct Report<'a> {
    audit: &'a Audit,
    sources: &'a Sources,
    style: Style,
    arguments: &'a arguments::Audit,
}

impl Report<'_> {
    fn reasons(&self, finding: &Finding) -> Vec<String> {
        let is_as_typed = matches!(finding.judgement, Judgement::Unread(_));
        reasons(finding)
            .into_iter()
            .map(|reason| if is_as_typed { reason } else { self.style.convert(reason.replace('$', "")) })
            .collect()
    }

    fn json(&self, finding: &Finding) -> Object {
        let mut object =
            Object::default().with("line", self.sources.line(finding.place)).with("verdict", verdict(finding));
        let reasons = self.reasons(finding).join("; ");
        object = match &finding.judgement {
            Judgement::False { hints, .. } => object.with("reason", reasons).with("hints", hints.clone()),
            Judgement::IllFormed(_, repair) => object.with("reason", reasons).with("hints", vec![repair.clone()]),
            Judgement::Unread(error) => object.with("reason", reasons).with("declaration", error.declaration.clone()),
            Judgement::TrueIf(_) | Judgement::Condition(_) => object.with("note", reasons),
            Judgement::True | Judgement::Definition => object,
        };
        let object = object.with("file", self.sources.locate(finding.place).0).with("label", finding.label.clone());
        object.with("formula", finding.latex.as_str()).with("kind", kind(finding))
    }

    fn paragraph(&self, finding: &Finding, out: &mut dyn Write) -> io::Result<()> {
        let label = finding.label.as_ref().map(|label| format!(" ({label})")).unwrap_or_default();
        writeln!(out, "{}{label}: {}", self.sources.position(finding.place), title(finding))?;
        writeln!(out, "  {}", abridged(&finding.latex, 600))?;
        for reason in self.reasons(finding) {
            writeln!(out, "  {reason}")?;
        }
        writeln!(out)
    }

    fn line(&self, finding: &Finding, out: &mut dyn Write) -> io::Result<()> {
        let level = if finding.is_alarm() { "error" } else { "note" };
        let words = [vec![title(finding).to_owned()], self.reasons(finding)].concat().join("; ");
        writeln!(out, "{}: {level}: {}", self.sources.position(finding.place), words.replace(['\n', '\r'], " "))
    }

    fn conventions(&self, prefix: &str, out: &mut dyn Write) -> io::Result<()> {
        match self.audit.choices.as_ref().and_then(|choices| conventions_taken(choices, self.sources)) {
            Some(words) => writeln!(out, "{prefix}{words}"),
            None => Ok(()),
        }
    }

    fn summary(&self, out: &mut dyn Write) -> io::Result<()> {
        self.conventions("", out)?;
        writeln!(out, "{}.", tally(self.audit))?;
        let errors = self.audit.findings.iter().filter_map(|finding| match &finding.judgement {
            Judgement::Unread(error) => Some(error),
            _ => None,
        });
        if errors.clone().next().is_some() && !self.arguments.all {
            writeln!(out, "--all says why each unread one is.")?;
        }
        if !self.arguments.strict {
            return Ok(());
        }

        // Without --strict, whatever would gain has been supplied.
        let mut wanted: Vec<(&str, usize)> = Vec::new();
        for declaration in errors.filter_map(|error| error.declaration.as_ref()) {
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

    fn omissions(&self, document: &Document, out: &mut dyn Write) -> io::Result<()> {
        omissions(self.audit, document, self.sources).iter().try_for_each(|line| writeln!(out, "{line}"))
    }
}
