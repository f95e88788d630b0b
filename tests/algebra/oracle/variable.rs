//! The variables of the oracle's polynomials.

use std::cell::RefCell;
use std::collections::BTreeMap;
use susygraph_engine::{Name, Space};

/// The space and the value of each flavour and colour index of a field.
pub type Internal = [Option<(Space, u8)>; 3];

/// One component, with its indices down, of one derivative of one field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable {
    pub name: Name,
    pub barred: bool,
    pub component: usize,
    pub internal: Internal,
    pub derivatives: [u8; 4],
}

impl Variable {
    pub fn is(&self, letters: &str) -> bool {
        letters.contains(self.name.letter.character())
    }

    pub fn is_odd(&self) -> bool {
        self.is("θξζψχλ")
    }

    pub fn is_constant(&self) -> bool {
        self.is("θξζmgy")
    }

    pub fn underived(self) -> Variable {
        Variable { derivatives: [0; 4], ..self }
    }

    pub fn conjugate(self) -> Variable {
        Variable { barred: !self.barred && !self.is("mgyDv"), ..self }
    }
}

/// A variable's place among those that this thread has met. Monomials are made of these, which compare quickly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Known(u32);

const ODD: u32 = 1;
const SCALAR: u32 = 2;
const FLAGS: u32 = 2;

#[derive(Default)]
struct Met {
    /// Each with those of its four derivatives that were asked for.
    list: Vec<(Variable, [Option<Known>; 4])>,
    places: BTreeMap<Variable, Known>,
}

thread_local!(static MET: RefCell<Met> = RefCell::default());

impl From<Variable> for Known {
    fn from(variable: Variable) -> Known {
        MET.with_borrow_mut(|Met { list, places }| {
            *places.entry(variable).or_insert_with(|| {
                let flags = if variable.is_odd() { ODD } else { 0 } | if variable.is("A") { SCALAR } else { 0 };
                list.push((variable, [None; 4]));
                Known((list.len() as u32 - 1) << FLAGS | flags)
            })
        })
    }
}

impl Known {
    fn place(self) -> usize {
        (self.0 >> FLAGS) as usize
    }

    pub fn is_odd(self) -> bool {
        self.0 & ODD != 0
    }

    /// Whether it is an A or a derivative of one, in which series are expanded.
    pub fn is_scalar(self) -> bool {
        self.0 & SCALAR != 0
    }

    pub fn variable(self) -> Variable {
        MET.with_borrow(|met| met.list[self.place()].0)
    }

    /// `None` for a constant.
    pub fn partial(self, m: usize) -> Option<Known> {
        let (mut variable, derivatives) = MET.with_borrow(|met| met.list[self.place()]);
        if derivatives[m].is_some() || variable.is_constant() {
            return derivatives[m];
        }
        variable.derivatives[m] += 1;
        let derivative = Some(Known::from(variable));
        MET.with_borrow_mut(|met| met.list[self.place()].1[m] = derivative);
        derivative
    }
}
