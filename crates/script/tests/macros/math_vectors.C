void show(std::vector<double> values) {
   for (double value : values) printf("%.7g ", value);
   printf("\n");
}

void classic() {
   TVector2 flat(1, -2);
   flat.Print();
   show({flat.DeltaPhi(TVector2(-1, 3)), flat.Rotate(1).X(), flat.Proj(TVector2(1, 1)).Y(), flat ^ TVector2(2, 5)});
   TVector3 a(1, 2, 3), b(-2, 0.5, 1);
   (2 * a - b).Cross(b).Print();
   show({a.Angle(b), a.DeltaR(b), a.DeltaPhi(b), a.Perp(b), a.Eta(), a * b, a[2], TVector3(0, 0, 2).Eta() * 1e-10});
   a.Orthogonal().Print();
   b.Orthogonal().Print();
   a.RotateUz(b.Unit());
   a.Rotate(0.4, b);
   a.SetTheta(1);
   a.SetPerp(2);
   a(0) += 1;
   a.Print();
   TLorentzVector p, q(1, -2, 3, 10);
   p.SetPtEtaPhiM(20, -1.2, 2.5, 5);
   show({p.M(), p.Mt(), p.Et(), p.Rapidity(), p.Beta(), p.Gamma(), p.Rho(), p.Plus(), p * q, p.DeltaR(q, true), (q - p).M()});
   p.Boost(q.BoostVector());
   p.RotateY(0.3);
   p.Print();
   TRotation r;
   r.RotateX(0.3).RotateY(-1).Rotate(2, b);
   double angle;
   r.AngleAxis(angle, a);
   show({angle, a.X(), r.XY(), r.PhiX(), r.ThetaZ(), (r.Inverse() * b).Y(), (r * r)(1, 2)});
   show({r.GetXPhi(), r.GetXTheta(), r.GetXPsi(), r.GetYPhi(), r.GetYPsi()});
   r.SetXEulerAngles(-2, 1, -3);
   show({r.XY(), r.GetXPhi(), r.GetXPsi()});
   r.SetXEulerAngles(0.4, 0, 0.6);
   show({r.GetXPhi(), r.GetXPsi()});
   r.SetYEulerAngles(1, 2, 3);
   show({r.XY(), r.ZX()});
   r.SetYAxis(a, b);
   show({r.XX(), r.XY(), r.XZ()});
   TLorentzRotation l(0.1, 0.2, -0.5);
   l.RotateZ(1).Boost(0.3, 0, 0);
   (l.Inverse() * q).Print();

   TGenPhaseSpace decay;
   double masses[] = {0.5, 1, 0.14, 2};
   decay.SetDecay(q, 4, masses);
   show({decay.Generate(), decay.GetWtMax()});
   for (int i = 0; i < 4; i++) decay.GetDecay(i)->Print();
}

void generic() {
   using namespace ROOT::Math;
   PtEtaPhiMVector p(20, 1, 7, 0.1);
   PxPyPzEVector q(1, 2, 3, 10);
   LorentzVector<PtEtaPhiE4D<double>> e(q);
   std::cout << p << p + q << q + p << e << 2. * p << PxPyPzMVector(p) << p.Vect() << p.BoostToCM() << std::endl;
   show({p.E(), p.P(), p.Rho(), p.Mt(), p.Et(), p.Rapidity(), p.Theta(), p.mass(), p.Dot(q), p.Beta(), q.Gamma()});
   show({VectorUtil::DeltaPhi(p, q), VectorUtil::DeltaR(p, q), VectorUtil::InvariantMass(p, q), VectorUtil::Angle(p, q)});
   XYZVector v(1, 2, 3);
   Polar3DVector polar(v);
   RhoEtaPhiVector eta(0.5, -1, 2);
   std::cout << polar << polar.Cross(eta) << eta.Unit() << -eta << RhoZPhiVector(v) << Polar2DVector(XYVector(1, 2)) << std::endl;
   EulerAngles euler(1, 2, 3);
   RotationZYX zyx(euler);
   AxisAngle axis(euler);
   Quaternion quaternion(euler);
   std::cout << euler * v << RotationZYX(1, 0.5, -2) * v << RotationX(1) * RotationZ(2) * polar << AxisAngle(v, 1)(eta) << std::endl;
   show({zyx.Phi(), zyx.Theta(), zyx.Psi(), axis.Angle(), axis.Axis().X(), quaternion.U() * quaternion.K(), euler.Inverse().Phi()});
   std::cout << Boost(0.1, 0.2, 0.3) * p << BoostZ(0.5).Inverse() * q << VectorUtil::boost(q, p.BoostToCM()) << std::endl;
   Transform3D move(Rotation3D(euler), v);
   std::cout << move * XYZPoint(1, 0, 2) << move * XYZVector(1, 0, 2) << move.Inverse()(XYZPoint(1, 1, 1)) << std::endl;
   XYZPoint a(1, 0, 2), b(3, 1, 1), c(0, 4, 0);
   Plane3D plane = move(Plane3D(a, b, c));
   std::cout << move * (a - b) << plane.Normal() << " " << plane.Distance(b) << std::endl;
}

void math_vectors() {
   classic();
   generic();
}
