//! What matrices, vectors and geometries refuse, and what cannot be compared with ROOT's output.

use std::rc::Rc;

use rootscope_fixtures::block_on;
use rootscope_geometry::Geometry;
use rootscope_io::File;
use rootscope_script::Picture;

use crate::common::{Console, with_stack};

const BOXES: &str = r#"
    auto manager = new TGeoManager("g", "");
    auto iron = new TGeoMedium("iron", 1, new TGeoMaterial("Fe", 55.8, 26, 7.9));
    auto top = manager->MakeBox("top", iron, 9, 9, 9), part = manager->MakeTubs("part", iron, 0, 2, 1, 0, 180);
    manager->SetTopVolume(top);
    top->AddNode(part, 1, new TGeoTranslation(3, 0, 0));"#;

#[test]
fn bad_input_names_its_cause() {
    let cases = [
        ("TMatrixD a(2, 3); a(2, 0);", "outside a matrix of 2 by 3"),
        ("TVectorD v(1, 3); v[0];", "from 1 to 3"),
        ("TMatrixD a(2, 3); a * a;", "cannot be multiplied"),
        ("TMatrixD a(2, 3), b(3, 2); a += b;", "sizes do not match"),
        ("TMatrixD a(2, 3); a.Invert();", "must be square"),
        ("TMatrixD a(-1, 3);", "count of -1"),
        ("TMatrixD a(100000, 100000);", "too large"),
        ("TMatrixD a(900, 900); TDecompSVD svd(a);", "too large for this operation"),
        ("TMatrixD a(2, 2); a(0, 0) = TMath::QuietNaN(); TDecompSVD svd(a);", "not finite"),
        ("double few[3]; TMatrixD a(2, 2, few);", "outside its array"),
        ("TMatrixD a(3, 3); TMatrixDRow row(a, 2); a.ResizeTo(2, 2); row = 1;", "outside a matrix"),
        ("TMatrixD a; { double gone[4]; a.Use(2, 2, gone); } a.Sum();", "dangling"),
        ("TVector3 v; v[3];", "out of range"),
        ("ROOT::Math::PtEtaPhiMVector p; p.SetPx(1);", "sets no coordinate"),
        ("ROOT::Math::Boost b(1, 1, 0);", "slower than light"),
        ("TGenPhaseSpace decay; decay.Generate();", "SetDecay"),
        (r#"new TGeoBBox("a", 1, 1, 1); new TGeoCompositeShape("c", "a - b");"#, "shape named \"b\""),
        (r#"new TGeoBBox("a", 1, 1, 1); new TGeoCompositeShape("c", "(a - a");"#, "not closed"),
        ("TGeoPcon cone(0, 360, 2); cone.DefineSection(2, 0, 0, 1);", "no section"),
        (r#"TGeoManager empty("e", ""); empty.CloseGeometry();"#, "no top volume"),
        (&format!("{BOXES} part->AddNode(top, 1); top->Draw();"), "contains itself"),
        (&format!("{BOXES} part->Divide(\"ring\", 1, 2, 0, 0);"), "axis 1 is not supported"),
    ];
    with_stack(|| {
        for (text, cause) in cases {
            let error = Console::new().error(text);
            assert!(error.contains(cause), "{text}\n{error}");
        }
    });
}

#[test]
fn a_singular_matrix_is_reported_and_left_alone() {
    let mut console = Console::new();
    let text = r#"double v[] = {1, 2, 2, 4}, d = 1; TMatrixD a(2, 2, v); a.Invert(&d); printf("%g %g", d, a(1, 1));"#;
    assert_eq!(console.enter(text), "0 4");
    assert!(console.desk.warnings.take().contains("singular"));
}

/// ROOT's TDecompLU gets this wrong when it has exchanged rows.
#[test]
fn a_transposed_system_is_solved() {
    let text = r#"double v[] = {1, 2, 3, -4, 5, 6, 7, -8, 2}; TMatrixD a(3, 3, v); TVectorD b(3, v), x = b;
        TDecompLU lu(a); lu.TransSolve(x); printf("%d", (a.T() * x - b).NormInf() < 1e-13);"#;
    assert_eq!(Console::new().enter(text), "1");
}

#[test]
fn a_large_sparse_matrix_is_never_made_dense() {
    let text = r#"TMatrixDSparse a(50000, 50000); a(7, 40000) = 2; a(40000, 3) = 5; TVectorD v(50000); v = 1;
        printf("%g", ((a * a + a) * v).Sum());"#;
    assert_eq!(Console::new().enter(text), "17");
}

#[test]
fn a_drawn_geometry_opens_as_a_file_with_its_colours() {
    let mut console = Console::new();
    console.enter(&format!("{BOXES} top->Draw(); part->SetLineColor(kRed); manager->Export(\"g.gdml\");"));
    let [Picture::Geometry { file, item, .. }] = &console.session.pictures().unwrap()[..] else { panic!() };
    let file = block_on(File::open(Rc::clone(file) as _)).unwrap();
    let document = block_on(file.read(&block_on(file.key(item)).unwrap())).unwrap();
    let drawn = Geometry::from_root(document.root(), file.schema(), rootscope_paint::standard_color).unwrap();
    assert!(drawn.to_gdml("").unwrap().contains("#ff0000"));
    for geometry in [drawn, Geometry::from_gdml(&console.desk.files.borrow()["g.gdml"], &[]).unwrap()] {
        let found = [1.0, -1.0].map(|y| geometry.locate([3.0, y, 0.0]).unwrap().unwrap().volume);
        assert_eq!(found, ["part", "top"]);
    }
    console.enter("delete gGeoManager;");
    assert!(console.session.pictures().unwrap().is_empty());
}

/// Small whole numbers often give singular matrices and repeated eigenvalues.
#[test]
fn the_factors_of_random_matrices_satisfy_their_equations() {
    let text = r#"TRandom3 random(1);
        auto check = [](const char* what, const TMatrixD& a, const TMatrixD& b, double tolerance) {
            if (!VerifyMatrixIdentity(a, b, 0, tolerance)) printf("%s ", what);
        };
        for (int trial = 0; trial < 500; trial++) {
            int columns = 1 + random.Integer(6), rows = columns + trial % 2 * random.Integer(3);
            TMatrixD a(rows, columns), unit(rows, rows), sizes(rows, columns);
            for (int i = 0; i < rows * columns; i++) a.GetMatrixArray()[i] = random.Integer(4) - 1.;
            unit.UnitMatrix();
            TDecompQRH qr(a);
            check("QR", qr.GetOrthogonalMatrix() * qr.GetR(), a, 1e-12);
            TDecompSVD svd(a);
            TMatrixDDiag diagonal(sizes);
            diagonal = svd.GetSig();
            check("SVD", svd.GetU() * sizes * svd.GetV().T(), a, 1e-9);
            check("U", svd.GetU().T() * svd.GetU(), unit, 1e-12);
            if (rows > columns) continue;
            if (fabs(a.Determinant()) > 0.5) check("inverse", TMatrixD(TMatrixD::kInverted, a) * a, unit, 1e-10);
            TMatrixDEigen eigen(a);
            check("eigen", a * eigen.GetEigenVectors(), eigen.GetEigenVectors() * eigen.GetEigenValues(), 1e-3);
            TMatrixDSym square(TMatrixDSym::kAtA, a);
            TMatrixDSymEigen symmetric(square);
            diagonal = symmetric.GetEigenValues();
            check("symmetric", square * symmetric.GetEigenVectors(), symmetric.GetEigenVectors() * sizes, 1e-10);
        }
        printf("done");"#;
    assert_eq!(Console::new().enter(text), "done");
}
