//! What the driver needs of a model's parameters.

use crate::Matrix;

/// The parameters of a model: a struct of matrices, which the driver flattens and mixes without
/// knowing what they mean.
pub trait State: Clone + Send + Sync {
    /// The map, by which two solutions are compared.
    fn conf(&self) -> &Matrix;

    /// The same, for a search to change.
    fn conf_mut(&mut self) -> &mut Matrix;

    /// Every matrix, always in the same order.
    fn blocks(&self) -> impl Iterator<Item = &Matrix>;

    /// The same matrices, in the same order.
    fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Matrix>;

    /// The number of parameters.
    fn size(&self) -> usize {
        self.blocks().map(Matrix::len).sum()
    }
}

/// Implements [`State`] for a struct, given its map and then its other matrices.
macro_rules! impl_state {
    ($state:ty: $conf:ident $(, $other:ident)*) => {
        impl $crate::models::State for $state {
            fn conf(&self) -> &$crate::Matrix {
                &self.$conf
            }

            fn conf_mut(&mut self) -> &mut $crate::Matrix {
                &mut self.$conf
            }

            fn blocks(&self) -> impl Iterator<Item = &$crate::Matrix> {
                [&self.$conf $(, &self.$other)*].into_iter()
            }

            fn blocks_mut(&mut self) -> impl Iterator<Item = &mut $crate::Matrix> {
                [&mut self.$conf $(, &mut self.$other)*].into_iter()
            }
        }
    };
}
pub(crate) use impl_state;

/// The state of a model whose only parameters are the coordinates.
#[derive(Clone, Debug)]
pub struct Configuration {
    /// A row for each point.
    pub conf: Matrix,
}
impl_state!(Configuration: conf);
