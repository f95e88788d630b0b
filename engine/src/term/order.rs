//! Powers of θ and θ̄.

/// How many θ's and θ̄'s a term has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Order {
    pub theta: usize,
    pub theta_bar: usize,
}

impl Order {
    pub const fn new(theta: usize, theta_bar: usize) -> Self {
        Order { theta, theta_bar }
    }

    /// The nine orders that can survive.
    pub fn all() -> impl Iterator<Item = Order> + Clone {
        (0..9).map(|n| Order::new(n / 3, n % 3))
    }

    pub fn plus(self, other: Order) -> Order {
        Order::new(self.theta + other.theta, self.theta_bar + other.theta_bar)
    }

    /// Sorts as a superfield is written: 1, θ, θ̄, θθ, θθ̄, θ̄θ̄, …
    pub fn rank(self) -> usize {
        (self.theta + self.theta_bar) * 3 + self.theta_bar
    }
}

/// A set of orders, which tells a product what is worth building.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// Bit 3 θ + θ̄ stands for that order.
pub(crate) struct Orders(u16);

impl Orders {
    pub const ALL: Orders = Orders(0b111_111_111);

    pub fn only(order: Order) -> Self {
        Orders(if order.theta < 3 && order.theta_bar < 3 { 1 << (order.theta * 3 + order.theta_bar) } else { 0 })
    }

    pub fn contains(self, order: Order) -> bool {
        self.0 & Self::only(order).0 != 0
    }

    fn iter(self) -> impl Iterator<Item = Order> {
        Order::all().filter(move |&order| self.contains(order))
    }

    /// The orders of a product.
    pub fn plus(self, other: Orders) -> Orders {
        self.iter().flat_map(|a| other.iter().map(move |b| a.plus(b))).collect()
    }

    /// The orders that reach this set when multiplied by one of `other`.
    pub fn less(self, other: Orders) -> Orders {
        Order::all().filter(|a| other.iter().any(|b| self.contains(a.plus(b)))).collect()
    }

    pub fn conjugate(self) -> Orders {
        self.iter().map(|order| Order::new(order.theta_bar, order.theta)).collect()
    }
}

impl FromIterator<Order> for Orders {
    fn from_iter<T: IntoIterator<Item = Order>>(orders: T) -> Self {
        Orders(orders.into_iter().fold(0, |set, order| set | Self::only(order).0))
    }
}
