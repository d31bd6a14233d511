"""Draws each simulated subject's deceleration in the two conditions. Run it here, once the results are there."""
import matplotlib.pyplot as plt
import pandas as pd

scores = pd.read_csv("results/pcr_scores.csv", dtype={"subject": str}).query("measure == 'deceleration'")
wide = scores.pivot(index="condition", columns="subject", values="value")
axes = wide.plot(legend=False, marker="o", color="#0072B2", alpha=0.6, figsize=(4, 3.5))
axes.set(xlabel="Picture", ylabel="Peak change in heart rate (bpm)", xlim=(-0.3, 1.3))
axes.set_xticks(range(len(wide)), wide.index)
plt.savefig("results/deceleration.png", dpi=130, bbox_inches="tight")
print(wide.mean(axis="columns").round(1).to_string())
