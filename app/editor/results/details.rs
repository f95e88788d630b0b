//! What the linked views need. It is worked out after the answer, so as not to delay that.

use super::answer::{Answer, Inquiry};
use crate::editor::command::Question;
use crate::words::commas;
use std::collections::BTreeMap;
use susygraph_engine::{Budget, Calculator, Classified, Form, GraphIndices, Origins, Product, Reduced, SigmaIndices};

/// Whose graph indices are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Stage {
    Drawn,
    AfterTheta,
    #[default]
    Result,
}

#[derive(Default)]
pub struct Details {
    pub classified: Vec<Classified>,
    pub origins: Option<Origins>,
    /// By stage.
    bars: [Vec<Bar>; 3],
    /// The stage whose σ's are joined in the most ways.
    pub richest: Stage,
}

/// The terms of a stage that share their powers of θ and θ̄ and their class.
pub struct Bar {
    pub theta: [usize; 2],
    pub sigmas: usize,
    pub class: String,
    pub terms: Vec<usize>,
}

/// One line of the table. A term that vanishes in the θ step has no diagram and no indices there.
pub struct Line {
    pub name: String,
    pub term: Option<(Product, GraphIndices)>,
}

/// The powers of θ and θ̄, and the paper's indices.
type Class = (usize, usize, SigmaIndices);

impl Details {
    /// Whatever is beyond the limits is left out.
    pub fn new(job: &Inquiry, answer: &Answer, calculator: &Calculator, budget: &Budget) -> Self {
        let classified = calculator.classify(&job.formula.first, budget).unwrap_or_default();
        let class = |indices: &GraphIndices| (indices.theta, indices.theta_bar, indices.sigma.clone());
        let of_result =
            answer.result().into_iter().flat_map(|result| (0..result.len()).map(|at| Some(result.class(at))));
        let stages = [
            (Stage::Drawn, sorted_into_bars(classified.iter().map(|term| Some(class(&term.written))))),
            (Stage::AfterTheta, sorted_into_bars(classified.iter().map(|term| term.after_theta.as_ref().map(class)))),
            (Stage::Result, sorted_into_bars(of_result)),
        ];

        // Of equals, the last is taken.
        // The earlier stages are in components.
        let richest = stages
            .iter()
            .filter(|(stage, _)| answer.form == Form::Components || *stage == Stage::Result)
            .max_by_key(|(_, (bars, richness))| (*richness, !bars.is_empty()))
            .map_or(Stage::Result, |own| own.0);
        let is_own_result =
            matches!(job.question, Question::Result | Question::Steps) && answer.form == Form::Components;
        let origins = if is_own_result { calculator.origins(&job.formula.first, budget).ok() } else { None };
        Details { classified, origins, bars: stages.map(|(_, (bars, _))| bars), richest }
    }

    pub fn bars(&self, stage: Stage) -> &[Bar] {
        &self.bars[stage as usize]
    }

    pub fn count(&self, stage: Stage, result: &Reduced) -> usize {
        if stage == Stage::Result { result.len() } else { self.classified.len() }
    }

    pub fn line(&self, stage: Stage, number: usize, result: &Reduced) -> Line {
        if stage == Stage::Result {
            return Line {
                name: (number + 1).to_string(),
                term: Some((result.term(number), result.graph_indices(number))),
            };
        }

        let own = &self.classified[number];
        let pair: Vec<usize> = own.pair.iter().map(|term| term + 1).collect();
        let name = if pair.is_empty() { (own.origin + 1).to_string() } else { commas(&pair).replace(',', "×") };
        let term = if stage == Stage::Drawn {
            Some((own.term.clone(), own.written.clone()))
        } else {
            own.term_after_theta.clone().zip(own.after_theta.clone())
        };
        Line { name, term }
    }
}

/// Also the most σ's and lines between them that one term has.
fn sorted_into_bars(classes: impl Iterator<Item = Option<Class>>) -> (Vec<Bar>, usize) {
    let mut bars: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    let mut richness = 0;
    for (number, class) in classes.enumerate() {
        let Some((theta, theta_bar, sigma)) = class else { continue };
        richness = richness.max(sigma.nsi + sigma.vpairno + sigma.ncpair_o + sigma.ncpair_e);
        bars.entry((theta + theta_bar, theta_bar, sigma.nsi, sigma.sig_gra_n())).or_default().push(number);
    }

    let bar = |((total, theta_bar, sigmas, class), terms)| Bar {
        theta: [total - theta_bar, theta_bar],
        sigmas,
        class,
        terms,
    };
    (bars.into_iter().map(bar).collect(), richness)
}
