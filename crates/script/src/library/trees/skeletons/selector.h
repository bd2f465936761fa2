// A selector for the tree @TREE. Readers that are not needed can be deleted.

#ifndef @NAME_h
#define @NAME_h

#include <TChain.h>
#include <TFile.h>
#include <TSelector.h>
#include <TTreeReader.h>
#include <TTreeReaderArray.h>
#include <TTreeReaderValue.h>
@INCLUDES
#include <string>
#include <vector>

class @NAME : public TSelector {
public:
   TTreeReader fReader;
   TTree *fChain = nullptr; // the tree or chain that is read

@MEMBERS

   @NAME(TTree * = nullptr) {}
   Int_t Version() const override { return 2; }
   void Init(TTree *tree) override { fChain = tree; fReader.SetTree(tree); }
   // Is called whenever a chain comes to another file.
   bool Notify() override { return true; }
   void Begin(TTree *tree) override;
   void SlaveBegin(TTree *tree) override;
   bool Process(Long64_t entry) override;
   void SlaveTerminate() override;
   void Terminate() override;

   ClassDefOverride(@NAME, 0);
};

#endif
