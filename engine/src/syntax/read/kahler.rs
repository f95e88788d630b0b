//! The tensors of a sigma model: `g_{i\bar j}`, `g^{i\bar j}`, `\Gamma^i_{jk}` and `R_{i\bar jk\bar l}`.

use super::cursor::Parser;
use super::symbol::Written;
use crate::error::{Error, Result};
use crate::formula::{Atom, Function, FunctionForm, Item, Kahler};
use crate::term::{Height, Index, Name};

const METRIC: Name = Name::of('g');

impl Parser<'_> {
    /// `None` for any other symbol, and where the user has given the letter a meaning.
    pub(super) fn kahler_tensor(&self, written: &Written) -> Result<Option<Item>> {
        let Some(space) = written.indices.first().map(|index| index.space()) else { return Ok(None) };
        let is_plain = written.indices.iter().all(|index| index.space() == space) && written.power == 1.into();
        let Some(kahler) = self.scope.kahler(space).filter(|_| is_plain) else { return Ok(None) };

        if written.name == METRIC && !self.scope.declares(METRIC) && !written.barred_indices.is_empty() {
            return metric(kahler, written).map(Some);
        }
        match (written.name, self.scope.meaning(written.name)) {
            (Kahler::CONNECTION, None) => connection(kahler, written).map(Some),
            (Kahler::CURVATURE, None) => curvature(kahler, written).map(Some),
            _ => Ok(None),
        }
    }
}

/// For each index, whether it has a bar. `None` if an index is written both with and without one.
fn bars(written: &Written) -> Option<Vec<bool>> {
    let bars: Vec<bool> = written.indices.iter().map(|index| written.barred_indices.contains(index)).collect();
    Some(bars).filter(|bars| bars.iter().filter(|&&bar| bar).count() == written.barred_indices.len())
}

fn heights(written: &Written) -> Vec<Height> {
    written.indices.iter().map(|index| index.height()).collect()
}

fn tensor(function: Function, written: &Written, slots: &[usize]) -> Item {
    let indices: Vec<Index> = slots.iter().map(|&slot| written.indices[slot]).collect();
    Item::atom(Atom::Function(Function { barred: written.barred, ..function }), indices)
}

fn metric(kahler: Kahler, written: &Written) -> Result<Item> {
    let refusal = || {
        Error::input(
            written.place,
            "this is neither the Kähler metric nor its inverse",
            r"write g_{i\bar j} or g^{i\bar j}",
        )
    };
    let slots = match bars(written).as_deref() {
        Some([false, true]) => [0, 1],
        Some([true, false]) => [1, 0],
        _ => return Err(refusal()),
    };
    let form = match heights(written)[..] {
        [Height::Lower, Height::Lower] => FunctionForm::Lowest,
        [Height::Upper, Height::Upper] => FunctionForm::InverseMetric,
        _ => return Err(refusal()),
    };
    Ok(tensor(kahler.function(form, [1, 1]), written, &slots))
}

fn connection(kahler: Kahler, written: &Written) -> Result<Item> {
    let refusal = || {
        let hint = r"write \Gamma^i_{jk}, or \Gamma^{\bar i}_{\bar j\bar k} for its conjugate";
        Error::input(written.place, "Γ takes one upper and two lower indices, all with a bar or all without", hint)
    };
    let slots = match heights(written)[..] {
        [Height::Upper, Height::Lower, Height::Lower] => [0, 1, 2],
        [Height::Lower, Height::Lower, Height::Upper] => [2, 0, 1],
        _ => return Err(refusal()),
    };
    let barred = match written.barred_indices.len() {
        0 => written.barred,
        3 => true,
        _ => return Err(refusal()),
    };
    Ok(kahler.connection(barred, slots.map(|slot| written.indices[slot])))
}

/// Authors differ in the sign of R with its indices in any other order.
fn curvature(kahler: Kahler, written: &Written) -> Result<Item> {
    let is_standard =
        bars(written).as_deref() == Some(&[false, true, false, true]) && heights(written) == [Height::Lower; 4];
    if !is_standard {
        let hint = r"write R_{i\bar jk\bar l} with four different letters, and raise an index with g^{i\bar j}";
        return Err(Error::input(written.place, "the curvature is read in one order of its indices only", hint));
    }
    Ok(tensor(kahler.function(FunctionForm::Curvature, [2, 2]), written, &[0, 2, 1, 3]))
}
