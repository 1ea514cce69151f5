//! Each algorithm is held against its defining equation, on seeded random input.

use cindyscript_math::complex::{abs, real};
use cindyscript_math::matrix::{Lu, Matrix};
use cindyscript_math::{Complex, assignment, guess, hull, polynomial, real as reals};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn gaussian() -> impl Strategy<Value = Complex> {
    (-9..=9i32, prop_oneof![Just(0), -9..=9i32])
        .prop_map(|(re, im)| Complex::new(re.into(), im.into()))
}

fn matrix() -> impl Strategy<Value = Matrix> {
    (1..7usize).prop_flat_map(|n| {
        vec(gaussian(), n * n).prop_map(move |e| Matrix::new(n, e.into()).unwrap())
    })
}

fn times(matrix: &Matrix, vector: &[Complex]) -> Vec<Complex> {
    matrix.rows().map(|row| row.iter().zip(vector).map(|(a, b)| a * b).sum()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn rounding_agrees_with_the_standard_library(x in prop_oneof![any::<f64>(), -9.0..9.0]) {
        prop_assert_eq!(reals::floor(x), x.floor());
        prop_assert_eq!(reals::ceil(x), x.ceil());
    }

    #[test]
    fn a_solution_solves(m in matrix(), right in vec(gaussian(), 6)) {
        prop_assume!(abs(m.det(&|| ())) > 0.5);
        let right = &right[..m.size()];
        for x in [Lu::new(&m, &|| ()).solve(right), m.solve_by_cofactors(right, &|| ())] {
            for (got, wanted) in times(&m, &x.unwrap()).iter().zip(right) {
                prop_assert!(abs(got - wanted) < 1e-7);
            }
        }
    }

    #[test]
    fn eigenvectors_are_only_stretched(m in matrix()) {
        let values = m.eigenvalues(&|| ());
        let trace: Complex = (0..m.size()).map(|k| m[(k, k)]).sum();
        prop_assert!(abs(values.iter().sum::<Complex>() - trace) < 1e-9);
        for (value, vector) in values.iter().zip(m.eigenvectors(&values, &|| ())) {
            prop_assert!((vector.iter().map(Complex::norm_sqr).sum::<f64>() - 1.0).abs() < 1e-9);
            for (image, entry) in times(&m, &vector).iter().zip(&vector) {
                prop_assert!(abs(image - value * entry) < 1e-5);
            }
        }
    }

    #[test]
    fn roots_come_back_from_their_polynomial(wanted in prop::collection::btree_set((-5..=5i32, -5..=5i32), 1..7)) {
        let wanted: Vec<_> = wanted.into_iter().map(|(re, im)| Complex::new(re.into(), im.into())).collect();
        let mut coefficients = vec![real(1.0)];
        for root in &wanted {
            coefficients.insert(0, Complex::ZERO);
            for k in 0..coefficients.len() - 1 {
                coefficients[k] = coefficients[k] - root * coefficients[k + 1];
            }
        }
        let found = polynomial::roots(&coefficients, &|| ());
        prop_assert!(wanted.iter().all(|root| found.iter().any(|x| abs(x - root) < 1e-7)));
    }

    #[test]
    fn no_exchange_improves_a_matching(costs in vec(-20..20, 49), size in 1..8usize) {
        let cost = |row: usize, column: usize| f64::from(costs[row * 7 + column]);
        let chosen = assignment::cheapest(size, cost, &|| ()).unwrap();
        for a in 0..size {
            for b in 0..a {
                prop_assert_ne!(chosen[a], chosen[b]);
                prop_assert!(cost(a, chosen[a]) + cost(b, chosen[b]) <= cost(a, chosen[b]) + cost(b, chosen[a]));
            }
        }
    }

    #[test]
    fn a_hull_of_grid_points_obeys_euler(extra in vec([-2..=2, -2..=2, -2..=2], 0..30)) {
        let solid = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]];
        let points: Vec<_> = extra.iter().chain(&solid).map(|p| p.map(f64::from)).collect();
        let faces = hull::faces(&points, &|| ()).unwrap();
        let corners: std::collections::BTreeSet<_> = faces.iter().flatten().collect();
        let edges = faces.iter().map(Vec::len).sum::<usize>() / 2;
        prop_assert_eq!(corners.len() + faces.len(), edges + 2);
    }

    #[test]
    fn surds_are_guessed(whole in 1..9, times in 2..9, square_free in prop::sample::select(vec![2, 3, 5, 6, 7])) {
        let x = f64::from(whole) + f64::from(times) * f64::from(square_free).sqrt();
        prop_assert_eq!(guess::formula(real(x)), format!("{whole}+{times}*sqrt({square_free})"));
    }
}
