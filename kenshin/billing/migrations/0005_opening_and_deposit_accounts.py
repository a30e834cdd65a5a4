import django.db.models.expressions
import django.db.models.lookups
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("billing", "0004_past_bills"),
        ("contracts", "0003_read_addresses"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="entry",
            name="entry_balances",
        ),
        migrations.AddField(
            model_name="entry",
            name="deposits",
            field=models.IntegerField(db_default=0, verbose_name="customers' deposits"),
        ),
        migrations.AddField(
            model_name="entry",
            name="opening",
            field=models.IntegerField(db_default=0, verbose_name="balances brought over"),
        ),
        migrations.AlterField(
            model_name="bill",
            name="kind",
            field=models.CharField(
                choices=[
                    ("period", "Electricity bill"),
                    ("separate", "Separate invoice"),
                    ("earlier", "Bill from the earlier system"),
                ],
                db_default="period",
                default="period",
                max_length=10,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="entry",
            name="kind",
            field=models.CharField(
                choices=[
                    ("bill", "Bill issued"),
                    ("cancellation", "Bill replaced"),
                    ("payment", "Payment received"),
                    ("settlement", "Applied to a bill"),
                    ("reversal", "Payment reversed"),
                    ("refund", "Credit refunded"),
                    ("correction", "Correction carried"),
                    ("suspense", "Money of unknown owner, or withdrawn"),
                    ("return", "Returned to the payer"),
                    ("payout", "Payouts, less their charges"),
                    ("charges", "Charges taken from the bank"),
                    ("opening", "Brought over from the earlier system"),
                    ("deposit", "Customer's deposit taken or refunded"),
                ],
                max_length=12,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="payment",
            name="kind",
            field=models.CharField(
                choices=[
                    ("debit", "Direct debit"),
                    ("transfer", "Transfer"),
                    ("card", "Card"),
                    ("store", "Convenience store"),
                    ("other", "Other payment"),
                    ("negative_bill", "Bill in the customer's favour"),
                    ("write_off", "Write-off"),
                    ("correction", "Reduction by a correction"),
                    ("opening", "Credit from the earlier system"),
                    ("deposit", "Taken from the deposit"),
                ],
                max_length=15,
                verbose_name="kind",
            ),
        ),
        migrations.AddConstraint(
            model_name="entry",
            constraint=models.CheckConstraint(
                condition=django.db.models.lookups.Exact(
                    django.db.models.expressions.CombinedExpression(
                        django.db.models.expressions.CombinedExpression(
                            django.db.models.expressions.CombinedExpression(
                                django.db.models.expressions.CombinedExpression(
                                    django.db.models.expressions.CombinedExpression(
                                        django.db.models.expressions.CombinedExpression(
                                            django.db.models.expressions.CombinedExpression(
                                                django.db.models.expressions.CombinedExpression(
                                                    django.db.models.expressions.CombinedExpression(
                                                        django.db.models.expressions.CombinedExpression(
                                                            django.db.models.expressions.CombinedExpression(
                                                                django.db.models.expressions.CombinedExpression(
                                                                    django.db.models.expressions.CombinedExpression(
                                                                        django.db.models.expressions.CombinedExpression(
                                                                            django.db.models.expressions.CombinedExpression(
                                                                                django.db.models.expressions.CombinedExpression(
                                                                                    django.db.models.expressions.CombinedExpression(
                                                                                        django.db.models.expressions.CombinedExpression(
                                                                                            models.F("receivable"),
                                                                                            "+",
                                                                                            models.F("sales"),
                                                                                        ),
                                                                                        "+",
                                                                                        models.F("levy"),
                                                                                    ),
                                                                                    "+",
                                                                                    models.F("fees"),
                                                                                ),
                                                                                "+",
                                                                                models.F("sundry"),
                                                                            ),
                                                                            "+",
                                                                            models.F("untaxed"),
                                                                        ),
                                                                        "+",
                                                                        models.F("tax_expense"),
                                                                    ),
                                                                    "+",
                                                                    models.F("tax_payable"),
                                                                ),
                                                                "+",
                                                                models.F("advances"),
                                                            ),
                                                            "+",
                                                            models.F("bank"),
                                                        ),
                                                        "+",
                                                        models.F("agents"),
                                                    ),
                                                    "+",
                                                    models.F("bad_debt"),
                                                ),
                                                "+",
                                                models.F("unbilled"),
                                            ),
                                            "+",
                                            models.F("suspense"),
                                        ),
                                        "+",
                                        models.F("charges"),
                                    ),
                                    "+",
                                    models.F("card_fees"),
                                ),
                                "+",
                                models.F("other_money"),
                            ),
                            "+",
                            models.F("opening"),
                        ),
                        "+",
                        models.F("deposits"),
                    ),
                    models.Value(0),
                ),
                name="entry_balances",
            ),
        ),
    ]
