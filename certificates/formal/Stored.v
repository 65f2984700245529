(* A test of the hypotheses of Theorem 2.1 that Coq can run, and its result on Data.v. *)

From mathcomp Require Import all_ssreflect ssralg finalg ssrnum zmodp.
Require Import Definitions Terms Projections Data.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Lemma fills (T : finType) (s : seq T) x : uniq s -> size s = #|T| -> x \in s.
Proof. by move=> /card_uniqP <- /subset_cardP/(_ (subset_predT _)) ->. Qed.

Lemma onto_bij (T U : finType) (f : T -> U) : #|T| = #|U| -> (forall y, y \in codom f) ->
    bijective f.
Proof.
move=> e onto; have gK y : f (iinv (onto y)) = y := f_iinv _.
have bij := inj_card_bij (can_inj gK) (eq_leq e).
by apply: (bij_can_bij bij).
Qed.

Section Test.

Variables (G K : finZmodType) (n : nat) (number : G * K -> nat).
Hypotheses (sizeG : #|G| = n) (sizeK : #|K| = n).
Implicit Types A B : seq (G * K).

(* Join to the subgroup S as many multiples of a as give new cosets. *)
Definition adjoin (a : G * K) S :=
  let k := if size S == (n * n)%N then 0%N else find (fun k => a *+ k.+1 \in S) (iota 0 n) in
  S ++ [seq s + b | b <- [seq a *+ j | j <- iota 1 k], s <- S].

Definition everything A := sort leq (map number A) == iota 0 (n * n).

Definition test_graph A :=
  [&& size A == n, uniq (unzip1 A), uniq (unzip2 A), 0 \in A & everything (foldr adjoin [:: 0] A)].

Definition test A B := [&& test_graph A, test_graph B & everything [seq a + b | a <- A, b <- B]].

Lemma everythingP A a : everything A -> a \in A.
Proof.
move/eqP=> e; apply: fills; first by apply: (@map_uniq _ _ number);
  rewrite -(sort_uniq leq) e iota_uniq.
by rewrite -(size_map number) -(size_sort leq) e size_iota card_prod sizeG sizeK.
Qed.

Lemma test_graphP A : test_graph A -> exists2 f, full_rank_graph f & {in A, forall a, f a.1 = a.2}.
Proof.
case/and5P=> /eqP sA u1 u2 A0 spans; pose f x := (nth 0 A (index x (unzip1 A))).2.
have fE : {in A, forall a, f a.1 = a.2}.
  by move=> _ /(nthP 0)[i lt <-]; rewrite /f -(nth_map 0 0 fst) // index_uniq ?size_map.
exists f => //; split=> [||S graph add a]; [|exact: fE A0|].
  apply: onto_bij => [|y]; first by rewrite sizeG sizeK.
  have /mapP[a /fE <- ->] : y \in unzip2 A by rewrite fills // size_map sA.
  exact: codom_f.
have SA : all S A by apply/allP => -[x y] /fE /= <-.
have S0 : S 0 := allP SA _ A0.
move: a (everythingP a spans); elim: (A) SA => [_ _ /[1!inE]/eqP->//|b A' IH /andP[Sb /IH {}IH] a].
rewrite mem_cat => /orP[/IH //|/allpairsP[[_ s] [/= /mapP[j _ ->] /IH Ss ->]]]; apply: (add _ _ Ss).
by elim: j {Ss} => // j Sj; rewrite mulrS add.
Qed.

Theorem testP C A B : test A B -> MCOQLS_exists C n.
Proof.
case/and3P=> /test_graphP[f rf fE] /test_graphP[g rg gE] sums.
rewrite -sizeG; apply: (projections C rf rg).
apply: onto_bij => [|y]; first by rewrite !card_prod sizeG sizeK.
case/allpairsP: (everythingP y sums) => -[[x y1] [x' y2]] [/fE /= <- /gE /= <- ->].
by apply/codomP; exists (x, x').
Qed.

End Test.

(* A product of cyclic groups. Its parts are in one record, so that Coq builds each just once. *)
Record coded := Coded { carrier : finZmodType; element : seq nat -> carrier;
  number : carrier -> nat }.

Definition times k (R : coded) := @Coded [finZmodType of ('I_k.+1 * carrier R)%type]
  (fun x => (inZp (head 0%N x), element R (behead x))) (fun x => x.1 + k.+1 * number x.2)%N.

Definition group := foldr (times \o predn) (@Coded [finZmodType of 'I_1] (fun=> ord0) (fun=> 0%N)).

Definition order := foldr (fun k rest => k.-1.+1 * rest)%N 1%N.

Lemma card_group m : #|carrier (group m)| = order m.
Proof. by elim: m => [|k m IH]; rewrite /= ?card_prod card_ord -?IH. Qed.

Definition test_coded n k (G K : coded) A B :=
  let points := map (fun a => (element G a, element K (drop k a))) in
  test n (fun a => number a.1 * n + number a.2)%N (points A) (points B).

Definition accepted n rows columns A B :=
  [&& order rows == n, order columns == n &
    test_coded n (size rows) (group rows) (group columns) A B].

Lemma acceptedP n rows columns A B C : accepted n rows columns A B -> MCOQLS_exists C n.
Proof. by case/and3P; rewrite -!card_group => /eqP eG /eqP eK /(testP eG eK). Qed.

Lemma stored_27 C : MCOQLS_exists C 27.
Proof. by apply: (@acceptedP _ rows27 columns27 A27 B27); vm_cast_no_check (erefl true). Qed.

Lemma stored_32 C : MCOQLS_exists C 32.
Proof. by apply: (@acceptedP _ rows32 columns32 A32 B32); vm_cast_no_check (erefl true). Qed.

Lemma stored_48 C : MCOQLS_exists C 48.
Proof. by apply: (@acceptedP _ rows48 columns48 A48 B48); vm_cast_no_check (erefl true). Qed.

Lemma stored_64 C : MCOQLS_exists C 64.
Proof. by apply: (@acceptedP _ rows64 columns64 A64 B64); vm_cast_no_check (erefl true). Qed.

(* A negative control: with one point changed, the test fails. *)
Example changed_27 :
  ~~ accepted 27%N rows27 columns27 (set_nth [::] A27 3 [:: 0; 1; 0; 2; 1; 1]%N) B27.
Proof. by vm_cast_no_check (erefl true). Qed.
