void networks_weights() {
   TNtuple t("t", "", "x:y:sum:inside:w");
   for (int i = 0; i < 400; i++) {
      double x = gRandom->Uniform(-1, 1), y = gRandom->Uniform(0, 5);
      t.Fill(x, y, 3 + x * y, x * x + y < 2.5, 1 + i % 3);
   }
   // Both start from the same weights, so that what does not depend on chance can be compared.
   for (const char *layout : {"x,@y:2:@sum", "x,@y:2:inside!"}) {
      std::ofstream file("networks_weights.dat");
      file << "#input normalization\n1 0\n1.5 2.5\n#output normalization\n" << (strchr(layout, '!') ? "1 0" : "2 3");
      file << "\n#neurons weights\n0\n0\n0.1\n-0.2\n0.3\n#synapses weights\n0.5\n-0.4\n0.3\n0.9\n-0.7\n0.6\n";
      file.close();
      TMultiLayerPerceptron net(layout, "w", &t, "Entry$%2", "");
      net.LoadWeights("networks_weights.dat");
      double in[] = {0.3, 4};
      printf("%g %g %g\n", net.Evaluate(0, in), net.Result(5), net.GetError(5));
      printf("%g %g\n", net.GetError(TMultiLayerPerceptron::kTraining), net.GetError(TMultiLayerPerceptron::kTest));
      net.SetLearningMethod(TMultiLayerPerceptron::kBatch);
      net.SetEpsilon(0.5);
      net.Train(4, "text,+");
      printf("%g\n", net.Evaluate(0, in));
   }
   TMultiLayerPerceptron net("x,@y:6:@sum", &t);
   net.Train(100, "");
   printf("%d\n", net.GetError(TMultiLayerPerceptron::kTest) < 1);
}
