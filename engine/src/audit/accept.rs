//! `% susygraph: accept` takes an error as known: those on its own line, or else those of the next formula.

use super::Finding;

pub(super) fn mark(findings: &mut [Finding], text: &str) {
    for (at, _) in text.match_indices("susygraph:") {
        let line_start = text[..at].rfind('\n').map_or(0, |end| end + 1);
        let (before, after) = (text[line_start..at].trim_end(), &text[at + "susygraph:".len()..]);
        if !before.ends_with('%') || !after.trim_start().starts_with("accept") {
            continue;
        }

        // A relation may reach over several lines, of which the comment ends one.
        let is_on_line = |finding: &Finding| (line_start..at).contains(&finding.place.start);
        let reaches_line = |finding: &Finding| finding.place.start < at && finding.span.end > line_start;
        let next =
            findings.iter().map(|finding| finding.span).filter(|span| span.start > at).min_by_key(|span| span.start);

        if findings.iter().any(is_on_line) {
            accept(findings, is_on_line);
        } else if findings.iter().any(reaches_line) {
            accept(findings, reaches_line);
        } else if let Some(mut formula) = next {
            // The relations of a chain overlap in their sides.
            while let Some(link) =
                findings.iter().find(|own| own.span.start < formula.end && own.span.end > formula.end)
            {
                formula.end = link.span.end;
            }
            accept(findings, |finding| (formula.start..formula.end).contains(&finding.place.start));
        }
    }
}

fn accept(findings: &mut [Finding], is_meant: impl Fn(&Finding) -> bool) {
    for finding in findings.iter_mut().filter(|finding| is_meant(finding)) {
        finding.is_accepted = finding.judgement.is_error();
    }
}
