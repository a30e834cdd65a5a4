import django.db.models.expressions
import django.db.models.lookups
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("billing", "0002_carried_corrections"),
        ("contracts", "0002_store_method"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="entry",
            name="entry_balances",
        ),
        migrations.AddField(
            model_name="entry",
            name="card_fees",
            field=models.IntegerField(db_default=0, verbose_name="card fees and other untaxed charges"),
        ),
        migrations.AddField(
            model_name="entry",
            name="moved_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="entry",
            name="other_money",
            field=models.IntegerField(db_default=0, verbose_name="money that is not a customer's"),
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
                ],
                max_length=12,
                verbose_name="kind",
            ),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(
                condition=models.Q(models.Q(("bank", 0), _negated=True), ("posted_on__day", 1)),
                fields=["posted_on"],
                name="entry_at_bank_on_a_first",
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
                    models.Value(0),
                ),
                name="entry_balances",
            ),
        ),
    ]
