// Counts the points of a grid that are inside, weighted so that a mirrored shape differs.
void measure(TGeoShape* shape, bool is_exact = true) {
   int sum = 0;
   for (int i = 0; i < 3375; i++) {
      double point[] = {(i % 15 - 7) * 0.713 + 0.01, (i / 15 % 15 - 7) * 0.731 + 0.02, (i / 225 - 7) * 0.707 + 0.03};
      if (shape->Contains(point)) sum += i;
   }
   printf("%s %d %g\n", shape->ClassName(), sum, is_exact ? shape->Capacity() : 0.);
}

void shapes() {
   measure(new TGeoBBox("box", 1, 2, 3));
   measure(new TGeoTube("tube", 0, 2.5, 2));
   measure(new TGeoTubeSeg(1, 4, 2, -30, 100));
   measure(new TGeoCtub(1, 4, 2, 10, 300, 0, 0.3, -0.95, 0.2, 0, 0.98), false);
   measure(new TGeoEltu(2, 4, 3));
   measure(new TGeoHype(1, 10, 3, 30, 3));
   measure(new TGeoCone(3, 0, 2, 1, 4));
   measure(new TGeoConeSeg(3, 0, 2, 1, 4, 200, 40));
   measure(new TGeoSphere(1, 4.5, 20, 120, 30, 250));
   measure(new TGeoTorus(3, 0.4, 1.5, 20, 200));
   measure(new TGeoParaboloid(1, 4, 3));
   measure(new TGeoPara(1, 2, 3, 20, 30, 40));
   measure(new TGeoTrd1(1, 3, 2, 4));
   measure(new TGeoTrd2(1, 3, 4, 2, 3));
   measure(new TGeoTrap(3, 15, 30, 2, 1, 2, 10, 3, 1.5, 3, 10));
   measure(new TGeoGtra(3, 15, 30, 40, 2, 1, 2, 10, 3, 1.5, 3, 10), false);
   TGeoPgon* polygon = new TGeoPgon(10, 240, 4, 2);
   polygon->DefineSection(0, -2, 1, 3);
   polygon->DefineSection(1, 3, 0, 4);
   measure(polygon);
   TGeoXtru* drawn = new TGeoXtru(2);
   double x[] = {-2, -2, 3, 0}, y[] = {-2, 3, 1, 0};
   drawn->DefinePolygon(4, x, y);
   drawn->DefineSection(0, -3);
   drawn->DefineSection(1, 2, 1, 0, 1.3);
   measure(drawn);
   (new TGeoCombiTrans("aside", 1, 0, 2, new TGeoRotation("", 20, 50, 70)))->RegisterYourself();
   measure(new TGeoCompositeShape("both", "(box + tube:aside) - box:aside"), false);
}

void geometry_building() {
   TGeoManager* manager = new TGeoManager("test", "A test");
   shapes();
   TGeoMixture* water = new TGeoMixture("water", 2, 1);
   water->AddElement(new TGeoElement("H", "hydrogen", 1, 1.008), 2);
   water->AddElement(new TGeoElement("O", "oxygen", 8, 15.999), 1);
   TGeoMedium* wet = new TGeoMedium("wet", 1, water);
   TGeoMedium* metal = new TGeoMedium("metal", 2, new TGeoMaterial("Al", 26.98, 13, 2.7));
   printf("%g %g %.2f %.3f\n", water->GetA(), water->GetZ(), water->GetRadLen(), metal->GetMaterial()->GetRadLen());

   TGeoVolume* top = manager->MakeBox("top", wet, 50, 50, 50);
   manager->SetTopVolume(top);
   TGeoVolume* ring = manager->MakeTube("ring", metal, 2, 6, 4);
   ring->Divide("sector", 2, 6, 0, 60);
   TGeoVolume* slab = manager->MakeBox("slab", metal, 3, 8, 8);
   slab->Divide("layer", 1, 3, 0, 0);
   TGeoVolume* group = new TGeoVolumeAssembly("group");
   TGeoRotation* turned = new TGeoRotation("turned", 90, 90, 0, 0, 90, 0);
   turned->RotateZ(10);
   group->AddNode(ring, 1, new TGeoCombiTrans(0, 4, 0, turned));
   group->AddNode(slab, 7, new TGeoTranslation(12, 0, 0));
   top->AddNode(group, 1, new TGeoTranslation(-25, 0, 0));
   top->AddNode(group, 2, new TGeoTranslation(10, -1, 1));
   manager->CloseGeometry();
   printf("%d %g\n", manager->GetNNodes(), ring->WeightA());

   manager->FindNode(10, -0.5, 2);
   double origin[] = {1, 2, 3}, outer[3];
   manager->LocalToMaster(origin, outer);
   printf("%s %g %g %g\n", manager->GetPath(), outer[0], outer[1], outer[2]);
   manager->InitTrack(-45, 0.3, 0.2, 1, 0, 0);
   while (!manager->IsOutside()) {
      TString path = manager->GetPath();
      manager->FindNextBoundaryAndStep();
      printf("%s %.5f\n", path.Data(), manager->GetStep());
   }
}
